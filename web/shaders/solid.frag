// Rasterises only the depth of what is opaque.
void main() {}
