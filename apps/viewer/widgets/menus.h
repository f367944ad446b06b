#pragma once

#include "viewer/widgets/panels.h"

class QAction;
class QMainWindow;

namespace trama::viewer {

/// Gives the window its menus. `switches` join the View menu, where the first is
/// "Inspect the Material". Each command's object name is its text.
void add_menus(QMainWindow& window, Workspace& workspace, const std::vector<QAction*>& switches);

/// Gives the window a toolbar with some of the commands of its menus, which must exist already.
void add_toolbar(QMainWindow& window, Session& session);

}  // namespace trama::viewer
