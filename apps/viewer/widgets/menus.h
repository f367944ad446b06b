#pragma once

#include "viewer/widgets/panels.h"

class QAction;
class QMainWindow;

namespace trama::viewer {

/// Gives the window its menus and its toolbar. `switches` join the View menu, where the first is
/// "Inspect the Material". Each command's object name is its text.
void add_menus(QMainWindow& window, Workspace& workspace, const std::vector<QAction*>& switches);

}  // namespace trama::viewer
