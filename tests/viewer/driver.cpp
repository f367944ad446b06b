#include "driver.h"

#include <QtTest/qtestkeyboard.h>
#include <QtTest/qtestmouse.h>
#include <QtTest/qtestsystem.h>

#include <QAction>
#include <QApplication>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLineEdit>
#include <QListWidget>
#include <QMessageBox>
#include <QMimeData>
#include <QPushButton>
#include <QScrollArea>
#include <QTabWidget>
#include <QTimer>

#include "trama/scene/parts.h"
#include "trama/scene/scene_file.h"
#include "viewer/widgets/main_window.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

void start_application() {
  if (qApp != nullptr) return;
  static int argc = 1;
  static std::string name = "test_viewer";
  static std::array<char*, 2> argv{name.data()};
  QApplication::setAttribute(Qt::AA_DontUseNativeDialogs);
  // It lives until the process ends.
  new QApplication(argc, argv.data());
  apply_theme();
}

}  // namespace

Window::Window() {
  start_application();
  restart();
}

Window::~Window() { EXPECT_TRUE(answers_.empty()) << "a dialog that was expected never came"; }

void Window::restart() {
  window.reset();
  workspace.reset();
  workspace = std::make_unique<Workspace>(SessionOptions{folder / "data", Device::cpu, 0, 16});
  window = std::make_unique<MainWindow>(*workspace);
  viewport = &find("Viewport");
  viewport->setFixedSize(200, 160);
  window->resize(1200, 900);
  window->show();
  EXPECT_TRUE(QTest::qWaitForWindowExposed(window.get(), 60'000));
  auto* poll = new QTimer(window.get());
  QObject::connect(poll, &QTimer::timeout, [this] {
    QWidget* dialog = QApplication::activeModalWidget();
    if (dialog == nullptr || answers_.empty()) return;
    const auto answer = answers_.front();
    answers_.pop_front();
    answer(*dialog);
  });
  poll->setObjectName("Dialog poll");
  poll->start(20);
}

void Window::wait_until(const std::function<bool()>& is_done) {
  if (!QTest::qWaitFor(is_done, 60'000)) throw std::runtime_error("the window never got there");
}

void Window::settle() {
  // Picks are answered in order, so this one comes after any that a click has sent.
  bool is_answered = false;
  session().render_thread().pick({}, [&](const auto&) { is_answered = true; });
  wait_until([&] { return is_answered; });
  wait_until([this] {
    const auto is_pictured = [this](const auto& entry) {
      return session().swatches().find(entry.first) != nullptr;
    };
    return workspace->opener.loading().is_idle() && workspace->opener.fitting().is_idle() &&
           workspace->exporter.tasks().is_idle() &&
           (session().document().is_empty() ||
            (session().is_picture_current() && session().picture()->is_finished)) &&
           std::ranges::all_of(scene().materials, is_pictured);
  });
}

void Window::open(const SceneDescription& description) {
  save_scene_file(folder / "scene.toml", description);
  drop(*window, folder / "scene.toml");
  settle();
}

void Window::drop(QWidget& target, const QMimeData& mime, QPoint point,
                  Qt::KeyboardModifiers keys) {
  QDragEnterEvent enter(point, Qt::CopyAction, &mime, Qt::LeftButton, keys);
  QApplication::sendEvent(&target, &enter);
  EXPECT_TRUE(enter.isAccepted());
  QDropEvent release(point, Qt::CopyAction, &mime, Qt::LeftButton, keys);
  QApplication::sendEvent(&target, &release);
}

void Window::drop(QWidget& target, const std::string& path, QPoint point) {
  QMimeData mime;
  mime.setUrls({QUrl::fromLocalFile(path.c_str())});
  drop(target, mime, point);
}

void Window::drag(QWidget& target, QPoint from, QPoint to, Qt::MouseButton button) {
  QTest::mousePress(&target, button, {}, from);
  for (const double share : {0.4, 0.7, 1.0}) QTest::mouseMove(&target, from + (to - from) * share);
  QTest::mouseRelease(&target, button, {}, to);
}

void Window::press(const char* keys) {
  // There is no window manager to give the focus back after a dialog.
  wait_until([this] {
    window->activateWindow();
    return QApplication::activeWindow() == window.get();
  });
  viewport->setFocus();
  QTest::keySequence(window.get(), QKeySequence(keys));
}

void Window::choose(const char* command) {
  EXPECT_TRUE(find<QAction>(command).isEnabled()) << command;
  find<QAction>(command).trigger();
}

void Window::reveal(QWidget& control) {
  auto& tabs = find<QTabWidget>("Property tabs");
  for (int i = 0; i < tabs.count(); ++i) {
    if (tabs.widget(i)->isAncestorOf(&control)) tabs.setCurrentIndex(i);
  }
  QApplication::processEvents();
  EXPECT_TRUE(control.isVisible()) << control.objectName().toStdString();
}

void Window::click(const char* button) {
  auto& found = find<QAbstractButton>(button);
  reveal(found);
  QTest::mouseClick(&found, Qt::LeftButton, {}, {8, found.height() / 2});
}

void Window::type_number(const char* control, const char* text) {
  auto& box = find<QDoubleSpinBox>(control);
  reveal(box);
  box.selectAll();
  QTest::keyClicks(&box, text);
  QTest::keyClick(&box, Qt::Key_Return);
}

void Window::pick_color(const char* control, const char* code) {
  click(control);
  auto* field = QApplication::activePopupWidget()->findChild<QLineEdit*>();
  QTest::keyClicks(field, code);
  QTest::keyClick(field, Qt::Key_Return);
}

void Window::pick_item(const char* control, int index) {
  auto& box = find<QComboBox>(control);
  reveal(box);
  box.setCurrentIndex(index);
  Q_EMIT box.activated(index);
}

void Window::click_shelf(const char* material) {
  auto& shelf = find<QListWidget>("Shelf");
  const QRect box = shelf.visualItemRect(shelf.findItems(material, Qt::MatchExactly).at(0));
  QTest::mouseClick(shelf.viewport(), Qt::LeftButton, {}, box.center());
}

void Window::will_answer(const char* button) {
  answers_.emplace_back([button](QWidget& dialog) {
    for (QPushButton* one : dialog.findChildren<QPushButton*>()) {
      if (one->text() == button) return one->click();
    }
    ADD_FAILURE() << "the dialog has no " << button;
    dialog.close();
  });
}

void Window::will_type(const std::string& text) {
  answers_.emplace_back([text](QWidget& dialog) {
    auto* field = dialog.findChild<QLineEdit*>();
    if (field != nullptr) field->setText(text.c_str());
    QTest::keyClick(field != nullptr ? field : &dialog, Qt::Key_Return);
  });
}

std::string Window::dismiss_error() {
  wait_until(
      [] { return qobject_cast<QMessageBox*>(QApplication::activeModalWidget()) != nullptr; });
  auto* box = qobject_cast<QMessageBox*>(QApplication::activeModalWidget());
  std::string text = box->text().toStdString();
  box->accept();
  return text;
}

std::uint32_t Window::part_named(const std::string& mesh) {
  return select_parts(*session().built()->geometry, session().all_parts().size(), mesh).at(0);
}

QPoint Window::point_on(const std::string& mesh) {
  const std::unique_ptr<Renderer> renderer = make_renderer({Device::cpu});
  renderer->set_scene(*session().built(), {});
  const std::vector<std::int32_t> parts = renderer->part_map();
  const auto wanted = static_cast<std::int32_t>(part_named(mesh));
  const int width = viewport->width();
  std::vector<int> inside;
  for (int i = width + 1; i < std::ssize(parts); ++i) {
    if (parts[i] == wanted && parts[i - 1] == wanted && parts[i - width] == wanted &&
        parts[i - width - 1] == wanted) {
      inside.push_back(i);
    }
  }
  const int middle = inside.at(inside.size() / 2);
  return {middle % width, middle / width};
}

QImage Window::shot() {
  settle();
  return viewport->grab().toImage();
}

int largest_difference(const QImage& a, const QImage& b) {
  if (a.size() != b.size()) return 255;
  int largest = 0;
  for (int y = 0; y < a.height(); ++y) {
    for (int x = 0; x < a.width(); ++x) {
      const QRgb one = a.pixel(x, y);
      const QRgb other = b.pixel(x, y);
      largest =
          std::max({largest, std::abs(qRed(one) - qRed(other)),
                    std::abs(qGreen(one) - qGreen(other)), std::abs(qBlue(one) - qBlue(other))});
    }
  }
  return largest;
}

}  // namespace trama::viewer
