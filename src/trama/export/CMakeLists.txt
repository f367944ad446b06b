find_package(nlohmann_json REQUIRED GLOBAL)

trama_layer(export PUBLIC trama::fit trama::scene PRIVATE nlohmann_json::nlohmann_json)
include(web/embed.cmake)
trama_cold_code(u3m.cpp html.cpp fidelity_report.cpp report_charts.cpp gltf/document.cpp
  gltf/materials.cpp gltf/baked_materials.cpp gltf/glb.cpp web/looks.cpp web/page.cpp web/setting.cpp
  web/*_code.cpp web/materials.cpp)
