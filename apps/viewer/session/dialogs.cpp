#include "viewer/session/dialogs.h"

#include <QApplication>
#include <QFileDialog>
#include <QInputDialog>
#include <QMessageBox>
#include <QPushButton>

#include "viewer/session/qt_text.h"

namespace trama::viewer {
namespace {

/// After a drop, the active window is still the file manager's.
QWidget* main_window() {
  for (QWidget* window : QApplication::topLevelWidgets()) {
    if (window->inherits("QMainWindow")) return window;
  }
  return nullptr;
}

void fill(QMessageBox& box, const std::string& headline, const std::string& detail) {
  box.setWindowTitle("trama");
  box.setTextFormat(Qt::PlainText);
  box.setText(qt(headline + "\n\n" + detail));
}

}  // namespace

void show_error(const std::string& headline, const std::string& cause) {
  auto* box = new QMessageBox(main_window());
  fill(*box, headline, cause);
  box->setAttribute(Qt::WA_DeleteOnClose);
  box->open();
}

int ask_choice(const std::string& question, const std::string& detail,
               const std::vector<std::string>& answers) {
  QMessageBox box(main_window());
  fill(box, question, detail);
  QList<QAbstractButton*> buttons;
  for (const std::string& answer : answers) {
    QPushButton* button = box.addButton(qt(answer), QMessageBox::ActionRole);
    if (buttons.empty()) box.setDefaultButton(button);
    buttons.push_back(button);
  }
  box.setEscapeButton(buttons.back());
  box.exec();
  const qsizetype clicked = buttons.indexOf(box.clickedButton());
  return static_cast<int>(clicked < 0 ? buttons.size() - 1 : clicked);
}

std::optional<std::string> ask_text(const std::string& title, const std::string& label,
                                    const std::string& text) {
  bool is_accepted = false;
  const QString answer = QInputDialog::getText(main_window(), qt(title), qt(label),
                                               QLineEdit::Normal, qt(text), &is_accepted);
  return is_accepted ? std::optional(answer.trimmed().toStdString()) : std::nullopt;
}

std::vector<std::string> ask_files(const std::string& title, const std::string& filter) {
  std::vector<std::string> paths;
  for (const QString& path :
       QFileDialog::getOpenFileNames(main_window(), qt(title), {}, qt(filter)))
    paths.push_back(path.toStdString());
  return paths;
}

std::string ask_file(const std::string& title, const std::string& filter) {
  return QFileDialog::getOpenFileName(main_window(), qt(title), {}, qt(filter)).toStdString();
}

std::string ask_folder(const std::string& title) {
  return QFileDialog::getExistingDirectory(main_window(), qt(title)).toStdString();
}

std::string ask_new_file(const std::string& title, const std::string& filter,
                         const std::string& suggestion) {
  QFileDialog dialog(main_window(), qt(title), qt(suggestion), qt(filter));
  dialog.setAcceptMode(QFileDialog::AcceptSave);
  dialog.setDefaultSuffix(qt(suggestion).section('.', -1));
  QObject::connect(&dialog, &QFileDialog::filterSelected, [&dialog](const QString& chosen) {
    dialog.setDefaultSuffix(chosen.section("*.", 1, 1).section(')', 0, 0).trimmed());
  });
  return dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0).toStdString() : "";
}

}  // namespace trama::viewer
