#pragma once

#include "viewer/session/workspace.h"

class QMimeData;
class QStatusBar;
class QWidget;

// The window's parts. Each watches the session, and is owned by the parent that it is given later.
namespace trama::viewer {

/// The type of a drag's data that holds the name of a material on the shelf.
inline constexpr const char* material_mime_type = "application/x-trama-material";

/// The files of this computer among a drag's data.
std::vector<std::string> dropped_paths(const QMimeData& drag);

QWidget* make_welcome(Workspace& workspace);
QWidget* make_viewport(Workspace& workspace);
QWidget* make_inspector(Workspace& workspace);
QWidget* make_shelf(Workspace& workspace);
QWidget* make_parts_list(Session& session);
QWidget* make_colourway_tabs(Session& session);
QWidget* make_material_panel(Workspace& workspace);
QWidget* make_light_panel(Workspace& workspace);
QWidget* make_picture_panel(Workspace& workspace);
QStatusBar* make_status_bar(Workspace& workspace);

/// Commands that both a panel and a menu offer.
void ask_new_colourway(Session& session);
void ask_colourway_name(Session& session);
void delete_colourway(Session& session);
void add_point_light(Session& session);

}  // namespace trama::viewer
