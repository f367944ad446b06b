#include <QMenu>
#include <QTabBar>

#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"
#include "viewer/widgets/panels.h"

namespace trama::viewer {
namespace {

void show_colourway(Session& session, int tab) {
  if (tab < 0) return;
  session.change("Switch Colourway", [tab](SceneDescription& scene) {
    scene.colourway = tab == 0 ? "" : scene.colourways[tab - 1].name;
  });
}

void refresh(QTabBar& tabs, const SceneDescription& scene) {
  const QSignalBlocker quiet(tabs);
  while (tabs.count() > std::ssize(scene.colourways) + 1) tabs.removeTab(tabs.count() - 1);
  int shown = 0;
  for (int tab = 1; tab <= std::ssize(scene.colourways); ++tab) {
    const std::string& name = scene.colourways[tab - 1].name;
    if (tab == tabs.count()) tabs.setTabToolTip(tabs.addTab({}), "Double-click to rename");
    if (tabs.tabText(tab) != menu_text(name)) tabs.setTabText(tab, menu_text(name));
    if (name == scene.colourway) shown = tab;
  }
  // Its buttons take room even while they are hidden.
  tabs.setUsesScrollButtons(tabs.count() > 3);
  tabs.setCurrentIndex(shown);
}

}  // namespace

void ask_new_colourway(Session& session) {
  const auto name =
      ask_text("New Colourway",
               "It starts as what you see now. Its name:", free_colourway_name(session.scene()));
  if (!name) return;
  session.change("Add a Colourway", [&](SceneDescription& scene) { add_colourway(scene, *name); });
}

void ask_colourway_name(Session& session) {
  if (session.scene().colourway.empty()) return;
  const auto name = ask_text("Rename the Colourway", "Its new name:", session.scene().colourway);
  if (!name) return;
  session.change("Rename a Colourway",
                 [&](SceneDescription& scene) { rename_colourway(scene, *name); });
}

void delete_colourway(Session& session) { session.change("Delete a Colourway", remove_colourway); }

QWidget* make_colourway_tabs(Session& session) {
  auto* tabs = new QTabBar;
  tabs->setObjectName("Colourways");
  tabs->setDrawBase(false);
  tabs->setExpanding(false);
  tabs->setElideMode(Qt::ElideNone);
  tabs->setSizePolicy(QSizePolicy::Maximum, QSizePolicy::Fixed);
  tabs->setContextMenuPolicy(Qt::CustomContextMenu);
  tabs->setTabToolTip(tabs->addTab("Base"),
                      "What all colourways start from. Changes here reach every one of them");
  QObject::connect(tabs, &QTabBar::currentChanged,
                   [&session](int tab) { show_colourway(session, tab); });
  QObject::connect(tabs, &QTabBar::tabBarDoubleClicked,
                   [&session] { ask_colourway_name(session); });
  QObject::connect(tabs, &QWidget::customContextMenuRequested, [tabs, &session](QPoint point) {
    if (tabs->tabAt(point) < 1) return;
    tabs->setCurrentIndex(tabs->tabAt(point));
    QMenu menu;
    menu.addAction("Rename…", [&] { ask_colourway_name(session); });
    menu.addAction("Delete", [&] { delete_colourway(session); });
    menu.exec(tabs->mapToGlobal(point));
  });
  session.watch(topic::content, [tabs, &session] { refresh(*tabs, session.scene()); });
  return tabs;
}

}  // namespace trama::viewer
