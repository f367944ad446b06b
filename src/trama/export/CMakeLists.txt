find_package(nlohmann_json REQUIRED GLOBAL)

trama_layer(export PUBLIC trama::fit trama::scene PRIVATE nlohmann_json::nlohmann_json)
include(web/embed.cmake)
