trama_layer(texture PUBLIC trama::image)
