// Lambert's matte surface: f = 1 / pi.
float lambert(LocalDirections d) { return light_cosine(d); }
