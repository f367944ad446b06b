find_package(Threads REQUIRED)
get_property(layers GLOBAL PROPERTY TRAMA_LAYERS)

# Each folder uses only those before it: document, engine, session, widgets.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(viewer STATIC ${sources})
target_include_directories(viewer PUBLIC ${PROJECT_SOURCE_DIR}/apps)
target_link_libraries(viewer PUBLIC ${layers} Qt6::Widgets Threads::Threads)
target_compile_definitions(viewer PUBLIC QT_NO_KEYWORDS)
# The time goes into the library and Qt. Only the engine has loops over pixels.
target_compile_options(viewer PRIVATE -O0)
trama_precompile(viewer <QAction> <QApplication> <QBoxLayout> <QLabel> <QMouseEvent> <QPainter>
  <QPushButton> <QWidget> <deque> <filesystem> <thread>)
list(FILTER sources INCLUDE REGEX "/engine/[^/]*$")
set_source_files_properties(${sources} PROPERTIES COMPILE_OPTIONS -O2 SKIP_PRECOMPILE_HEADERS ON)
trama_unity(viewer)
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(trama-viewer main.cpp)
target_link_libraries(trama-viewer PRIVATE viewer)
target_compile_definitions(trama-viewer PRIVATE TRAMA_VERSION="${PROJECT_VERSION}")
