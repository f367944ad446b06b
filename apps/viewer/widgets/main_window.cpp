#include "viewer/widgets/main_window.h"

#include <QAction>
#include <QDockWidget>
#include <QDropEvent>
#include <QMimeData>
#include <QScreen>
#include <QStackedWidget>
#include <QTabWidget>
#include <QUrl>

#include "viewer/session/qt_text.h"
#include "viewer/widgets/menus.h"

namespace trama::viewer {
namespace {

/// A guess, since the window manager tells it only once the window shows.
constexpr int title_bar_height = 40;

QWidget* make_properties(Workspace& workspace) {
  auto* tabs = new QTabWidget;
  tabs->setObjectName("Property tabs");
  tabs->addTab(make_material_panel(workspace), "Material");
  tabs->addTab(make_light_panel(workspace), "Light");
  tabs->addTab(make_picture_panel(workspace), "Picture");
  tabs->setMinimumWidth(tabs->fontMetrics().averageCharWidth() * 46);
  // The tab follows what was last touched in the picture.
  Session& session = workspace.session;
  session.watch(topic::lamp, [tabs] { tabs->setCurrentIndex(1); });
  session.watch(topic::selection,
                [tabs, &session, parts = Parts(), name = std::string()]() mutable {
                  const bool is_new = parts != session.selection() || name != session.material();
                  parts = session.selection();
                  name = session.material();
                  if (is_new && !(parts.empty() && name.empty())) tabs->setCurrentIndex(0);
                });
  tabs->setCurrentIndex(0);
  return tabs;
}

}  // namespace

std::vector<std::string> dropped_paths(const QMimeData& drag) {
  std::vector<std::string> paths;
  for (const QUrl& url : drag.urls()) {
    if (url.isLocalFile()) paths.push_back(url.toLocalFile().toStdString());
  }
  return paths;
}

MainWindow::MainWindow(Workspace& workspace) : workspace_(workspace) {
  Session& session = workspace.session;
  setAcceptDrops(true);
  setContextMenuPolicy(Qt::NoContextMenu);
  auto* pages = new QStackedWidget;
  pages->addWidget(make_welcome(workspace));
  pages->addWidget(make_viewport(workspace));
  pages->addWidget(make_inspector(workspace));
  // Hidden pages must not set the picture's minimum size.
  pages->setMinimumSize(320, 240);
  setCentralWidget(pages);
  setStatusBar(make_status_bar(workspace));

  QDockWidget* shelf = add_dock("Materials", Qt::LeftDockWidgetArea, make_shelf(workspace));
  QDockWidget* parts = add_dock("Parts", Qt::LeftDockWidgetArea, make_parts_list(session));
  QDockWidget* properties =
      add_dock("Properties", Qt::RightDockWidgetArea, make_properties(workspace));
  properties->setTitleBarWidget(new QWidget);
  const QList<QDockWidget*> docks{shelf, parts, properties};
  resizeDocks(docks, {244, 244, 320}, Qt::Horizontal);
  resizeDocks({shelf, parts}, {400, 380}, Qt::Vertical);

  const auto add_switch = [this](const char* text, const QKeySequence& keys, bool is_on) {
    auto* action = new QAction(text, this);
    action->setObjectName(text);
    action->setShortcut(keys);
    action->setCheckable(true);
    action->setChecked(is_on);
    return action;
  };
  QAction* inspect = add_switch("Inspect the Material", Qt::Key_I, false);
  QAction* panels = add_switch("Panels", Qt::Key_F9, true);
  const auto arrange = [=, this, &session] {
    const bool is_empty = session.document().is_empty();
    inspect->setEnabled(!is_empty);
    if (is_empty) inspect->setChecked(false);
    pages->setCurrentIndex(is_empty ? 0 : inspect->isChecked() ? 2 : 1);
    for (QDockWidget* dock : docks) dock->setVisible(!is_empty && panels->isChecked());
    // Qt takes a pair of placeholders for one that is to be shown.
    const QString name = qt(workspace_.saver.scene_name()).replace("[*]", "[*][*]");
    setWindowTitle(is_empty ? "trama[*]" : name + "[*] — trama");
    setWindowModified(session.document().is_modified());
  };
  for (QAction* action : {inspect, panels}) connect(action, &QAction::triggered, this, arrange);
  session.watch(topic::content, arrange);
  session.watch(topic::camera, [this, &session] {
    if (!isWindowModified() && !session.document().path().empty())
      setWindowModified(session.document().is_modified());
  });
  add_menus(*this, workspace, {inspect, panels});
  add_toolbar(*this, workspace.session);

  const std::string geometry = Preferences(session.options().data_folder).text("window");
  if (!restoreGeometry(QByteArray::fromBase64(geometry.c_str())))
    resize(QSize(1440, 900).boundedTo(screen()->availableSize() - QSize(0, title_bar_height)));
}

MainWindow::~MainWindow() { workspace_.session.stop_watching(); }

QDockWidget* MainWindow::add_dock(const char* title, Qt::DockWidgetArea area, QWidget* content) {
  auto* dock = new QDockWidget(title, this);
  dock->setFeatures(QDockWidget::DockWidgetMovable);
  dock->setWidget(content);
  addDockWidget(area, dock);
  return dock;
}

void MainWindow::dragEnterEvent(QDragEnterEvent* event) {
  event->setDropAction(Qt::CopyAction);
  event->setAccepted(!dropped_paths(*event->mimeData()).empty());
}

void MainWindow::dropEvent(QDropEvent* event) {
  event->setDropAction(Qt::CopyAction);
  event->accept();
  workspace_.opener.open(dropped_paths(*event->mimeData()));
}

void MainWindow::closeEvent(QCloseEvent* event) {
  event->setAccepted(workspace_.may_quit());
  Preferences(workspace_.session.options().data_folder)
      .set_text("window", saveGeometry().toBase64().toStdString());
}

}  // namespace trama::viewer
