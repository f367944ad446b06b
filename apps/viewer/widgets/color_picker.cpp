#include "viewer/widgets/color_picker.h"

#include <QLineEdit>
#include <QMouseEvent>
#include <QPainter>
#include <QScreen>

#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

constexpr QRect shades(12, 12, 216, 150);
constexpr QRect hues(12, 172, 216, 14);

class ColorPicker : public QWidget {
 public:
  ColorPicker(QWidget* anchor, Rgb color, std::function<void(Rgb)> on_color,
              std::function<void()> on_close)
      : QWidget(anchor->window(), Qt::Popup),
        on_color_(std::move(on_color)),
        on_close_(std::move(on_close)),
        code_(new QLineEdit(this)) {
    setAttribute(Qt::WA_DeleteOnClose);
    setAttribute(Qt::WA_NoMouseReplay);
    setFixedSize(240, 236);
    code_->setGeometry(12, 198, 216, 26);
    code_->setObjectName("Colour code");
    code_->setToolTip("A hex code such as #c0392b, or lab(45,55,38)");
    connect(code_, &QLineEdit::textEdited, this, [this] { take_code(); });
    connect(code_, &QLineEdit::returnPressed, this, [this] {
      if (take_code()) close();
    });
    show_color(color);
    code_->setText(qt_color(color).name());
    code_->selectAll();
    code_->setFocus();
  }

 private:
  void show_color(Rgb color) {
    const QColor shown = qt_color(color);
    hue_ = std::max(shown.hsvHueF(), 0.0F);
    saturation_ = shown.hsvSaturationF();
    value_ = shown.valueF();
    update();
  }

  bool take_code() {
    const std::optional<Rgb> color = parse_color(code_->text().trimmed().toStdString());
    code_->setStyleSheet(color ? "" : "color: #ff8a7a");
    if (!color) return false;
    show_color(*color);
    on_color_(*color);
    return true;
  }

  void paintEvent(QPaintEvent* /*event*/) override {
    QPainter painter(this);
    painter.fillRect(rect(), colors::line);
    painter.fillRect(rect().adjusted(1, 1, -1, -1), colors::panel);
    const auto fill = [&](const QRect& box, QPoint end, const QList<QColor>& stops) {
      QLinearGradient gradient(box.topLeft(), end);
      for (qsizetype i = 0; i < stops.size(); ++i)
        gradient.setColorAt(static_cast<double>(i) / (stops.size() - 1), stops[i]);
      painter.fillRect(box, gradient);
    };
    fill(shades, shades.topRight(), {Qt::white, QColor::fromHsvF(hue_, 1, 1)});
    fill(shades, shades.bottomLeft(), {QColor(0, 0, 0, 0), Qt::black});
    fill(hues, hues.topRight(),
         {Qt::red, Qt::yellow, Qt::green, Qt::cyan, Qt::blue, Qt::magenta, Qt::red});
    painter.setRenderHint(QPainter::Antialiasing);
    for (const QPointF mark : {QPointF(shades.x() + saturation_ * shades.width(),
                                       shades.y() + (1 - value_) * shades.height()),
                               QPointF(hues.x() + hue_ * hues.width(), hues.y() + 7)}) {
      painter.setPen(QPen(QColor(0, 0, 0, 140), 3.5));
      painter.drawEllipse(mark, 6, 6);
      painter.setPen(QPen(Qt::white, 1.8));
      painter.drawEllipse(mark, 6, 6);
    }
  }

  void mousePressEvent(QMouseEvent* event) override {
    held_ = nullptr;
    for (const QRect* area : {&shades, &hues}) {
      if (area->adjusted(-4, -4, 4, 4).contains(event->pos())) held_ = area;
    }
    if (held_ == nullptr) return QWidget::mousePressEvent(event);
    mouseMoveEvent(event);
  }

  void mouseMoveEvent(QMouseEvent* event) override {
    if (held_ == nullptr || event->buttons() == Qt::NoButton) return;
    const QPointF within = event->position() - held_->topLeft();
    (held_ == &hues ? hue_ : saturation_) = saturate(within.x() / held_->width());
    if (held_ == &shades) value_ = 1 - saturate(within.y() / held_->height());
    const QColor color = QColor::fromHsvF(hue_, saturation_, value_);
    code_->setText(color.name());
    code_->selectAll();
    update();
    on_color_(rgb_of(color));
  }

  void closeEvent(QCloseEvent* /*event*/) override { on_close_(); }

  std::function<void(Rgb)> on_color_;
  std::function<void()> on_close_;
  QLineEdit* code_;
  const QRect* held_ = nullptr;
  float hue_ = 0;
  float saturation_ = 0;
  float value_ = 0;
};

}  // namespace

void open_color_picker(QWidget* anchor, Rgb color, std::function<void(Rgb)> on_color,
                       std::function<void()> on_close) {
  auto* picker = new ColorPicker(anchor, color, std::move(on_color), std::move(on_close));
  const QRect screen = anchor->screen()->availableGeometry();
  const QPoint corner = anchor->mapToGlobal(anchor->rect().bottomRight());
  picker->move(std::max(corner.x() - picker->width(), screen.left()),
               std::min(corner.y() + 4, screen.bottom() - picker->height()));
  picker->show();
}

}  // namespace trama::viewer
