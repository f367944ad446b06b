trama_layer(synth PUBLIC trama::material)
