#include <QBoxLayout>
#include <QPainter>
#include <QShowEvent>
#include <QTabBar>

#include "viewer/engine/inspection.h"
#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"
#include "viewer/widgets/direction_disc.h"
#include "viewer/widgets/form.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

/// Work that ends sooner shows no notice, which would only flicker.
constexpr int wait_notice_delay_ms = 400;

struct Pane {
  QString title;
  QImage image;
  QString remark;
};

Pane shown_pane(InspectionPane pane) {
  Pane shown{qt(pane.title), {}, qt(pane.remark)};
  if (pane.image.empty()) return shown;
  encode_srgb(pane.image.values());
  shown.image = QImage(pane.image.width(), pane.image.height(), QImage::Format_RGB888);
  const float* value = pane.image.values().data();
  for (int y = 0, count = 3 * pane.image.width(); y < pane.image.height(); ++y) {
    uchar* row = shown.image.scanLine(y);
    for (int i = 0; i < count; ++i, ++value)
      row[i] = *value >= 1 ? 255 : *value > 0 ? static_cast<uchar>(std::lrint(*value * 255)) : 0;
  }
  return shown;
}

/// Pictures side by side, each above its title.
class PaneRow : public QWidget {
 public:
  void set_panes(std::vector<Pane> panes) {
    panes_ = std::move(panes);
    QStringList titles;
    for (const Pane& pane : panes_) titles << (pane.image.isNull() ? pane.remark : pane.title);
    setAccessibleDescription(titles.join('\n'));
    update();
  }

 private:
  void paintEvent(QPaintEvent* /*event*/) override {
    constexpr double gap = 16;
    constexpr double caption = 30;
    QPainter painter(this);
    painter.fillRect(rect(), colors::backdrop);
    const auto count = static_cast<double>(panes_.size());
    const double side = std::min((width() - gap) / count - gap, height() - 2 * gap - caption);
    QRectF box((width() - count * (side + gap) + gap) / 2, (height() - side - caption) / 2, side,
               side);
    for (const Pane& pane : panes_) {
      painter.setPen(colors::faint);
      if (pane.image.isNull()) {
        painter.fillRect(box, colors::panel);
        painter.drawText(box.adjusted(gap, 0, -gap, 0), Qt::AlignCenter | Qt::TextWordWrap,
                         pane.remark);
      } else {
        QRectF fitted({}, QSizeF(pane.image.size()).scaled(box.size(), Qt::KeepAspectRatio));
        fitted.moveCenter(box.center());
        painter.setRenderHint(QPainter::SmoothPixmapTransform);
        painter.drawImage(fitted, pane.image);
      }
      painter.setPen(colors::text);
      painter.drawText(QRectF(box.left() - gap, box.bottom(), side + 2 * gap, caption),
                       Qt::AlignCenter, pane.title);
      box.translate(side + gap, 0);
    }
  }

  std::vector<Pane> panes_;
};

class Inspector : public QWidget {
 public:
  explicit Inspector(Workspace& workspace)
      : session_(workspace.session), opener_(workspace.opener) {
    setObjectName("Inspector");
    panes_->setObjectName("Inspected pictures");
    views_->setObjectName("Inspected view");
    views_->setDrawBase(false);
    views_->setExpanding(false);
    views_->addTab("Photograph and fit");
    for (const std::string& name : material_view_names()) views_->addTab(qt(name));
    views_->setStyleSheet("QTabBar::tab { padding: 8px 9px; }");
    connect(views_, &QTabBar::currentChanged, this, [this] { refresh(); });

    auto* controls = new QHBoxLayout;
    controls->setContentsMargins(16, 8, 8, 12);
    controls->addWidget(light_);
    controls->addWidget(eye_);
    controls->addWidget(make_form(), 1);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    column->addWidget(views_);
    column->addWidget(panes_, 1);
    column->addLayout(controls);
    session_.watch(topic::content | topic::selection | topic::swatches, [this] { refresh(); });
  }

 private:
  MeasuredMaterialPtr material() const { return session_.measured_material(); }

  QWidget* make_form() {
    Form form(session_);
    form.section([this] { return session_.material(); }, [this] { return material() != nullptr; });
    form.note([this] {
      const MaterialInfo& info = material()->info();
      return QString("%1 × %2 texels, from %3 lights and %4 views.")
          .arg(info.width)
          .arg(info.height)
          .arg(info.lights.size())
          .arg(info.views.size())
          .toStdString();
    });
    const auto compares = [this] { return views_->currentIndex() == 0; };
    form.only_if(
            [=, this] { return compares() && !(light_->is_measured() && eye_->is_measured()); })
        .note([] { return "Between the dots, the photographs around are blended."; });
    form.only_if(std::not_fn(compares))
        .slider(
            {"Detail level", "As it is drawn from afar: each step halves the detail"}, {0, 8, 0, 1},
            [this] { return lod_; },
            [this](float level) {
              lod_ = level;
              refresh();
            });
    form.only_if(compares).buttons(
        {{{"Find the Scan…", "The photographs that this material was fitted to"}, [this] {
            const std::string file = session_.scene().materials.at(session_.material()).file;
            const std::string path = ask_file("Find the Scan", filters::captures);
            if (!path.empty()) opener_.set_capture(file, path);
            inspected_file_.clear();
            refresh();
          }}});
    refresh_form_ = form.refresher();
    return form.finish();
  }

  void showEvent(QShowEvent* event) override {
    // A click on the shelf must not assign a material to parts that are out of sight.
    if (!event->spontaneous()) session_.select({});
    refresh();
  }

  void show_wait(double fraction) {
    panes_->set_panes({{"", {}, QString("Working… %1 %").arg(100 * fraction, 0, 'f', 0)}});
  }

  void refresh() {
    if (!isVisible()) return;
    request_.material = material();
    if (request_.material) {
      light_->set_measured(request_.material->info().lights);
      eye_->set_measured(request_.material->info().views);
    }
    refresh_form_();
    if (!request_.material) {
      queue_.cancel();
      return panes_->set_panes({{"", {}, "Click a scanned material on the shelf to inspect it."}});
    }
    if (const std::string& file = session_.scene().materials.at(session_.material()).file;
        file != inspected_file_) {
      inspected_file_ = file;
      request_.open_photographs = opener_.capture_of(file, request_.material->info());
      ++request_.photographs_version;
    }
    const int tab = views_->currentIndex();
    request_.view = tab == 0 ? std::nullopt : std::optional(static_cast<MaterialView>(tab - 1));
    request_.light = light_->direction();
    request_.eye = eye_->direction();
    request_.components = session_.scene().settings.components;
    request_.lod = lod_;
    const auto work = [this, request = request_](const Progress& progress) {
      std::vector<Pane> panes;
      for (InspectionPane& pane : inspection_.panes(request, progress))
        panes.push_back(shown_pane(std::move(pane)));
      return [this, panes] {
        is_slow_ = false;
        if (material()) panes_->set_panes(panes);
      };
    };
    queue_.supersede({"", work});
    show_wait_soon_();
  }

  Session& session_;
  Opener& opener_;
  QTabBar* views_ = new QTabBar;
  PaneRow* panes_ = new PaneRow;
  DirectionDisc* light_ = new DirectionDisc("Light", {45, 120}, [this] { refresh(); });
  DirectionDisc* eye_ = new DirectionDisc("View", {}, [this] { refresh(); });
  Action refresh_form_;
  Action show_wait_soon_ = delayed(wait_notice_delay_ms, [this] {
    is_slow_ = !queue_.is_idle();
    if (is_slow_) show_wait(0);
  });
  bool is_slow_ = false;
  float lod_ = 0;
  std::string inspected_file_;
  InspectionRequest request_;
  /// Only the queue's thread uses it.
  Inspection inspection_;
  JobQueue queue_{
      session_.post(),
      session_.options().threads,
      {.on_progress =
           [this](const std::string&, double fraction) {
             if (is_slow_ && !queue_.is_idle()) show_wait(fraction);
           },
       .on_error = [this](const std::string&,
                          const std::string& cause) { panes_->set_panes({{"", {}, qt(cause)}}); }}};
};

}  // namespace

QWidget* make_inspector(Workspace& workspace) { return new Inspector(workspace); }

}  // namespace trama::viewer
