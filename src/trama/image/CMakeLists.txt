trama_layer(image PUBLIC trama::core)
