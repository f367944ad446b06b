// trama-viewer, which `trama view` starts.
#include <QApplication>
#include <QCommandLineParser>
#include <QFile>
#include <QStandardPaths>
#include <clocale>
#include <cstdio>

#include "trama/scene/scene_file.h"
#include "viewer/widgets/main_window.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

/// Qt aborts if it cannot reach the display.
void report_start_up(QtMsgType type, const QMessageLogContext& /*context*/, const QString& text) {
  if (type != QtFatalMsg) {
    if (type == QtWarningMsg) std::fprintf(stderr, "trama: %s\n", qUtf8Printable(text));
    return;
  }
  std::fputs(
      "trama: the viewer cannot open a window on this display. Start it from a desktop, or use "
      "`trama render` for pictures.\n",
      stderr);
  std::_Exit(1);
}

SceneDescription read_piped_scene(int descriptor) {
  QFile file;
  return parse_scene(file.open(descriptor, QIODevice::ReadOnly) ? file.readAll().toStdString() : "",
                     full_path("scene.toml"));
}

int run(int argc, char** argv) {
  qInstallMessageHandler(report_start_up);
  const QApplication application(argc, argv);
  qInstallMessageHandler(nullptr);
  // Qt takes on the user's locale, in which the readers of models could misread numbers.
  std::setlocale(LC_NUMERIC, "C");
  QApplication::setApplicationName("trama");
  QApplication::setApplicationVersion(TRAMA_VERSION);

  QCommandLineParser parser;
  parser.setApplicationDescription("The window of `trama view`, which has more options.");
  parser.addHelpOption();
  parser.addPositionalArgument("files", "Scenes, models, materials, captures and environments");
  parser.addOptions({{"demo", "Open the demo."},
                     {"device", "What draws the picture.", "auto|cpu|gpu", "auto"},
                     {"threads", "Use at most N cores.", "N", "0"},
                     {"scene-from", "Read a scene's text from this file descriptor.", "N"},
                     {"scene-path", "The scene file that this text is a change of.", "FILE"}});
  parser.process(application);
  const qsizetype device = QStringList{"auto", "cpu", "gpu"}.indexOf(parser.value("device"));
  if (device < 0) parser.showHelp(2);

  apply_theme();
  Workspace workspace(
      {QStandardPaths::writableLocation(QStandardPaths::AppLocalDataLocation).toStdString(),
       static_cast<Device>(device), parser.value("threads").toInt()});
  MainWindow window(workspace);
  window.show();
  std::vector<std::string> paths;
  for (const QString& path : parser.positionalArguments()) paths.push_back(path.toStdString());
  if (!workspace.saver.offer_recovery()) {
    if (parser.isSet("scene-from")) {
      const std::string path = parser.value("scene-path").toStdString();
      workspace.opener.open_description(read_piped_scene(parser.value("scene-from").toInt()),
                                        path.empty() ? path : full_path(path));
    }
    if (parser.isSet("demo")) workspace.opener.open_demo();
    workspace.opener.open(paths);
  }
  return QApplication::exec();
}

}  // namespace
}  // namespace trama::viewer

int main(int argc, char** argv) {
  try {
    return trama::viewer::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "trama: %s\n", error.what());
    return 1;
  }
}
