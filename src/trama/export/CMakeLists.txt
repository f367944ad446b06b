trama_layer(export PUBLIC trama::fit)
