#pragma once

#include <gtest/gtest.h>

#include <QImage>
#include <QPoint>
#include <QWidget>

#include "support/paths.h"
#include "viewer/session/workspace.h"

class QMimeData;

namespace trama::viewer {

/// The real window, worked as a user would through Qt Test. Its viewport is small.
class Window : public testing::Test {
 protected:
  Window();
  ~Window() override;
  /// Destroys the window, and starts another on the same folder of preferences.
  void restart();

  Session& session() { return workspace->session; }
  const SceneDescription& scene() { return session().scene(); }
  template <typename Widget = QWidget>
  Widget& find(const char* name) {
    auto* found = window->findChild<Widget*>(name);
    if (found == nullptr) throw std::runtime_error(std::string("the window has no ") + name);
    return *found;
  }

  /// Both run the event loop, and throw if it takes a minute.
  static void wait_until(const std::function<bool()>& is_done);
  /// Until files are open, clicks are answered, and the picture and the thumbnails are finished.
  void settle();

  /// Writes the description as a scene file in `folder`, drops it on the window and settles.
  void open(const SceneDescription& description);
  static void drop(QWidget& target, const QMimeData& mime, QPoint point,
                   Qt::KeyboardModifiers keys = {});
  static void drop(QWidget& target, const std::string& path, QPoint point = {5, 5});
  static void drag(QWidget& target, QPoint from, QPoint to,
                   Qt::MouseButton button = Qt::LeftButton);
  void press(const char* keys);
  /// Triggers a command of the menus.
  void choose(const char* command);
  /// These show the control's tab first, and fail if it stays hidden.
  void click(const char* button);
  void type_number(const char* control, const char* text);
  void pick_color(const char* control, const char* code);
  void pick_item(const char* control, int index);
  void click_shelf(const char* material);
  void reveal(QWidget& control);

  /// These answer the next dialog, which the step after them opens.
  void will_answer(const char* button);
  void will_type(const std::string& text);
  /// Waits for an error's dialog, closes it, and gives its text.
  std::string dismiss_error();

  /// A point of the viewport where this mesh shows, well inside its outline.
  QPoint point_on(const std::string& mesh);
  std::uint32_t part_named(const std::string& mesh);
  /// What the viewport shows once it has settled.
  QImage shot();

  test::ScratchFolder folder;
  std::unique_ptr<Workspace> workspace;
  std::unique_ptr<QWidget> window;
  QWidget* viewport = nullptr;

 private:
  std::deque<std::function<void(QWidget&)>> answers_;
};

/// The largest difference of any channel, or 255 if the sizes differ.
int largest_difference(const QImage& a, const QImage& b);

}  // namespace trama::viewer
