#include <QBoxLayout>
#include <QLabel>
#include <QPushButton>

#include "trama/core/file.h"
#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

QLabel* add_text(QBoxLayout& column, const char* role, const char* text) {
  auto* label = new QLabel(text);
  label->setProperty("role", role);
  label->setAlignment(Qt::AlignCenter);
  column.addWidget(label);
  return label;
}

QPushButton* add_button(QBoxLayout& layout, const char* role, const QString& text,
                        const Action& action) {
  auto* button = new QPushButton(text);
  button->setObjectName(text);
  button->setProperty("role", role);
  QObject::connect(button, &QPushButton::clicked, action);
  layout.addWidget(button, 0, Qt::AlignCenter);
  return button;
}

}  // namespace

QWidget* make_welcome(Workspace& workspace) {
  Opener& opener = workspace.opener;
  auto* page = new QWidget;
  page->setObjectName("Welcome");
  auto* column = new QVBoxLayout(page);
  column->setSpacing(10);
  column->addStretch(3);
  add_text(*column, "", "")
      ->setPixmap(icon(Icon::weave, colors::accent).pixmap({72, 72}, page->devicePixelRatio()));
  add_text(*column, "title", "Drop a model here");
  add_text(*column, "note",
           "Then drop materials or scans onto its parts.\n"
           "A material alone is shown on a cloth. Saved scenes and panoramas open too.");
  column->addSpacing(14);
  auto* row = new QHBoxLayout;
  column->addLayout(row);
  row->addStretch();
  add_button(*row, "main", "Open…", [&opener] {
    opener.open(ask_files("Open", filters::everything));
  })->setMinimumSize(140, 34);
  add_button(*row, "", "Try the Demo", [&opener] {
    if (opener.fitting().is_idle()) opener.open_demo();
  })->setMinimumSize(140, 34);
  row->addStretch();
  column->addSpacing(18);

  auto* recent = new QWidget;
  (new QVBoxLayout(recent))->setSpacing(0);
  column->addWidget(recent);
  column->addStretch(4);
  workspace.session.watch(topic::content, [recent, &workspace] {
    if (!workspace.session.document().is_empty()) return;
    qDeleteAll(recent->findChildren<QPushButton*>());
    auto& list = *static_cast<QBoxLayout*>(recent->layout());
    for (const std::string& path : workspace.saver.recent_files()) {
      if (list.count() == 5) break;
      add_button(list, "link", menu_text(file_name(path)), [path, &workspace] {
        workspace.opener.open({path});
      })->setToolTip(tip_text(path));
    }
  });
  return page;
}

}  // namespace trama::viewer
