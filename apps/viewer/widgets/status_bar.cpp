#include <QBoxLayout>
#include <QLabel>
#include <QProgressBar>
#include <QPushButton>
#include <QStatusBar>
#include <utility>

#include "viewer/session/qt_text.h"
#include "viewer/widgets/panels.h"

namespace trama::viewer {
namespace {

QLabel* make_label(const char* name, const char* tip) {
  auto* label = new QLabel;
  label->setObjectName(name);
  label->setTextFormat(Qt::PlainText);
  label->setToolTip(tip);
  return label;
}

QWidget* make_progress(Tasks& tasks, const char* name) {
  auto* box = new QWidget;
  box->setObjectName(name);
  QLabel* title = make_label("Task", "");
  title->setMaximumWidth(280);
  auto* bar = new QProgressBar;
  bar->setTextVisible(false);
  bar->setFixedWidth(130);
  auto* cancel = new QPushButton("Cancel");
  cancel->setStyleSheet("padding: 1px 10px");
  QObject::connect(cancel, &QPushButton::clicked, [&tasks] { tasks.cancel(); });
  auto* row = new QHBoxLayout(box);
  row->setContentsMargins(0, 0, 12, 0);
  for (QWidget* widget : std::initializer_list<QWidget*>{title, bar, cancel})
    row->addWidget(widget);
  tasks.on_progress = [=](const std::string& text, double fraction) {
    title->setText(qt(text));
    bar->setValue(static_cast<int>(100 * fraction));
    box->setVisible(!text.empty());
  };
  return box;
}

class StatusBar : public QStatusBar {
 public:
  explicit StatusBar(Workspace& workspace) : session_(workspace.session) {
    setSizeGripEnabled(false);
    // A bar that grew with its content would resize the picture, and start it again.
    setFixedHeight(fontMetrics().height() + 14);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    hint_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    addWidget(hint_, 1);
    for (QWidget* progress : {make_progress(workspace.opener.loading(), "Loading"),
                              make_progress(workspace.opener.fitting(), "Fitting"),
                              make_progress(workspace.exporter.tasks(), "Exporting")}) {
      addPermanentWidget(progress);
      progress->hide();
    }
    for (QLabel* label : {rate_, samples_, device_}) addPermanentWidget(label);
    session_.watch(topic::selection, [this] { show_hint(); });
    session_.watch(topic::message, [this] {
      has_message_ = !session_.message().empty();
      show_hint();
      forget_message_();
    });
    session_.watch(topic::picture, [this] {
      const PicturePtr& picture = session_.picture();
      if (picture) frame_s_ = frame_s_ == 0 ? picture->frame_s : (frame_s_ + picture->frame_s) / 2;
    });
    // Figures that change with every frame cannot be read.
    session_.watch(topic::picture | topic::content | topic::display, [this] {
      if (!std::exchange(are_figures_due_, true)) show_figures_soon_();
    });
  }

 private:
  void show_hint() {
    const std::size_t count = session_.selection().size();
    QString text = "Drag to orbit  ·  right-drag to pan  ·  scroll to zoom  ·  click to select";
    if (count > 0) {
      text = (count == 1 ? "1 part" : QString("%1 parts").arg(count)) +
             " selected  ·  Shift-click or Ctrl-drag adds more  ·  Esc selects none";
    }
    if (session_.document().is_empty()) text.clear();
    hint_->setText(has_message_ ? qt(session_.message()) : text);
    hint_->setToolTip(has_message_ ? tip_text(session_.message()) : QString());
  }

  void show_figures() {
    are_figures_due_ = false;
    const PicturePtr& picture = session_.picture();
    const bool is_waiting =
        !session_.document().is_empty() && !session_.is_picture_current() && picture == last_shown_;
    last_shown_ = picture;
    rate_->setText(picture ? QString("%1 fps").arg(1 / frame_s_, 0, 'f', frame_s_ > 0.1 ? 1 : 0)
                           : "");
    device_->setText(picture ? qt(picture->device) : "");
    samples_->setText(
        session_.has_failed() ? "Cannot be drawn"
        : is_waiting          ? "Preparing…"
        : !picture            ? ""
        : picture->is_draft
            ? QString("Draft, %1 %").arg(100 * picture->width / picture->view->width)
        : picture->is_finished
            ? QString(picture->samples == 1 ? "%1 sample" : "%1 samples").arg(picture->samples)
            : QString("%1 of %2 samples").arg(picture->samples).arg(picture->wanted_samples));
  }

  Session& session_;
  QLabel* hint_ = make_label("Hint", "");
  QLabel* rate_ = make_label("Frame rate", "Frames a second, at the size that is being drawn");
  QLabel* samples_ =
      make_label("Sample count", "The picture gets cleaner with each, and then rests");
  QLabel* device_ = make_label("Device", "What draws the picture");
  PicturePtr last_shown_;
  double frame_s_ = 0;
  bool has_message_ = false;
  bool are_figures_due_ = false;
  Action show_figures_soon_ = delayed(200, [this] { show_figures(); });
  Action forget_message_ = delayed(10'000, [this] {
    has_message_ = false;
    show_hint();
  });
};

}  // namespace

QStatusBar* make_status_bar(Workspace& workspace) { return new StatusBar(workspace); }

}  // namespace trama::viewer
