trama_layer(scene PUBLIC trama::material)
