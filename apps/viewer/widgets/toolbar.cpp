#include <QAction>
#include <QMainWindow>
#include <QToolBar>
#include <QToolButton>

#include "viewer/widgets/menus.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

/// Puts the menu command of this name on the toolbar.
void add_tool(QToolBar& bar, const char* name, Icon picture, const QString& tip) {
  auto* command = bar.window()->findChild<QAction*>(name);
  const QString keys = command->shortcut().toString(QKeySequence::NativeText);
  command->setIcon(icon(picture));
  command->setIconVisibleInMenu(false);
  command->setToolTip(keys.isEmpty() ? tip : tip + "  (" + keys + ")");
  bar.addAction(command);
}

}  // namespace

void add_toolbar(QMainWindow& window, Session& session) {
  QToolBar& bar = *window.addToolBar("Tools");
  bar.setObjectName("Tools");
  bar.setMovable(false);
  session.watch(topic::content,
                [&bar, &session] { bar.setVisible(!session.document().is_empty()); });
  bar.setIconSize({20, 20});
  const auto add_space = [&bar] {
    auto* space = new QWidget;
    space->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Preferred);
    bar.addWidget(space);
  };
  add_tool(bar, "Open…", Icon::open, "Open a model, a material, a scan, a panorama or a scene");
  add_tool(bar, "Save", Icon::save, "Save the scene");
  bar.addSeparator();
  add_tool(bar, "Undo", Icon::undo, "Undo");
  add_tool(bar, "Redo", Icon::redo, "Redo");
  bar.addSeparator();
  add_tool(bar, "Frame the Selection", Icon::frame,
           "Fill the picture with the selection, or the model");
  add_tool(bar, "Add a Lamp", Icon::light, "Add a lamp");
  add_tool(bar, "Before and After", Icon::split,
           "Compare the materials before and after your edits");
  add_space();
  bar.addWidget(make_colourway_tabs(session));
  add_tool(bar, "New Colourway…", Icon::add, "Start a new colourway from what you see");
  add_space();
  add_tool(bar, "Inspect the Material", Icon::inspect,
           "Look closely at the flat sample and its scan");
  add_tool(bar, "Export a Contact Sheet…", Icon::sheet, "Render all colourways on one sheet");
  add_tool(bar, "Export a Picture…", Icon::picture, "Export this view, at the size under Picture");
  for (const auto& [name, text] : {std::pair{"Inspect the Material", "Inspect"},
                                   {"Export a Contact Sheet…", "Contact Sheet"},
                                   {"Export a Picture…", "Export"}}) {
    auto* command = window.findChild<QAction*>(name);
    command->setIconText(text);
    static_cast<QToolButton*>(bar.widgetForAction(command))
        ->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
  }
}

}  // namespace trama::viewer
