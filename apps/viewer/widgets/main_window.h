#pragma once

#include <QMainWindow>

#include "viewer/widgets/panels.h"

namespace trama::viewer {

/// Lays the panels out around the picture, takes dropped files, and asks before it closes.
class MainWindow : public QMainWindow {
 public:
  /// `workspace` must outlive it, and serves no other window afterwards.
  explicit MainWindow(Workspace& workspace);
  ~MainWindow() override;

 private:
  QDockWidget* add_dock(const char* title, Qt::DockWidgetArea area, QWidget* content);
  void dragEnterEvent(QDragEnterEvent* event) override;
  void dropEvent(QDropEvent* event) override;
  void closeEvent(QCloseEvent* event) override;

  Workspace& workspace_;
};

}  // namespace trama::viewer
