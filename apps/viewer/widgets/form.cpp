#include "viewer/widgets/form.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>
#include <QDoubleSpinBox>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QSlider>
#include <QToolButton>
#include <QWheelEvent>
#include <utility>

#include "viewer/session/qt_text.h"
#include "viewer/widgets/color_picker.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

constexpr int slider_steps = 1000;

/// A wheel that scrolls the panel must not change the controls that pass under it.
template <typename Control>
class Steady : public Control {
 public:
  explicit Steady(const Label& label) {
    this->setObjectName(qt(label.text));
    this->setAccessibleName(qt(label.text));
    this->setFocusPolicy(Qt::StrongFocus);
  }

 private:
  void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

class Slider : public Steady<QSlider> {
 public:
  Slider(const Label& label, Document& document, Action reset)
      : Steady(label), document_(document), reset_(std::move(reset)) {
    setOrientation(Qt::Horizontal);
    setRange(0, slider_steps);
    setSingleStep(slider_steps / 50);
    setPageStep(slider_steps / 10);
  }

 private:
  // Not sliderPressed(), which comes only after a click has moved the handle.
  void mousePressEvent(QMouseEvent* event) override {
    document_.begin_gesture();
    QSlider::mousePressEvent(event);
  }
  void mouseReleaseEvent(QMouseEvent* event) override {
    QSlider::mouseReleaseEvent(event);
    document_.end_gesture();
  }
  void mouseDoubleClickEvent(QMouseEvent* /*event*/) override { reset_(); }

  Document& document_;
  Action reset_;
};

QLabel* make_label(const char* role) {
  auto* label = new QLabel;
  label->setTextFormat(Qt::PlainText);
  label->setProperty("role", role);
  label->setWordWrap(true);
  label->setMinimumWidth(1);
  return label;
}

}  // namespace

Form::Form(Session& session) : session_(session), column_(new QWidget) {
  auto* layout = new QVBoxLayout(column_);
  layout->setContentsMargins(14, 2, 14, 14);
  layout->setSpacing(5);
}

QBoxLayout* Form::add_row(const Label& label, Action refresh) {
  auto* row = new QWidget;
  row->setToolTip(tip_text(label.tip));
  auto* layout = new QHBoxLayout(row);
  layout->setContentsMargins(0, 0, 0, 0);
  layout->setSpacing(7);
  if (!label.text.empty()) {
    QLabel* name = make_label("note");
    name->setText(qt(label.text));
    name->setFixedWidth(name->fontMetrics().horizontalAdvance("While moving  "));
    layout->addWidget(name);
  }
  column_->layout()->addWidget(row);
  rows_->push_back({row, {section_shows_, std::exchange(next_shows_, {})}, std::move(refresh)});
  return layout;
}

void Form::section(const Getter<std::string>& heading, Getter<bool> shows) {
  section_shows_ = std::move(shows);
  QLabel* label = make_label("heading");
  label->setIndent(0);
  add_row({}, [=] { label->setText(qt(heading())); })->addWidget(label);
}

void Form::section(const char* heading, Getter<bool> shows) {
  section([heading] { return std::string(heading); }, std::move(shows));
}

Form& Form::only_if(Getter<bool> shows) {
  next_shows_ = std::move(shows);
  return *this;
}

void Form::note(const Getter<std::string>& text) {
  QLabel* label = make_label("note");
  add_row({}, [=] { label->setText(qt(text())); })->addWidget(label);
}

void Form::slider(const Label& label, const SliderRange& range, const Getter<float>& get,
                  const Setter<float>& set) {
  auto* slider = new Slider(label, session_.document(), [=] { set(range.rest); });
  auto* number = new Steady<QDoubleSpinBox>(label);
  const Vec2 limits = range.limits.value_or(Vec2{range.low, range.high});
  number->setDecimals(range.decimals);
  number->setRange(limits.x, limits.y);
  number->setSingleStep(std::pow(10.0, std::min(1 - range.decimals, 0)));
  number->setSuffix(qt(range.unit));
  number->setButtonSymbols(QAbstractSpinBox::NoButtons);
  number->setAlignment(Qt::AlignRight);
  number->setKeyboardTracking(false);
  number->setFixedWidth(number->fontMetrics().horizontalAdvance("000 mm") + 16);
  const auto refresh = [=] {
    const QSignalBlocker quiet_slider(slider);
    const QSignalBlocker quiet_number(number);
    const float value = get();
    const float share = saturate((value - range.low) / (range.high - range.low));
    // A key's step may be too small to change the rounded value, and must still add up.
    const bool is_in_step = slider->hasFocus() && slider->property("sent") == QVariant(value);
    if (!slider->isSliderDown() && !is_in_step)
      slider->setValue(
          static_cast<int>(std::lround(slider_steps * std::pow(share, 1 / range.curve))));
    slider->setProperty("sent", is_in_step ? QVariant(value) : QVariant());
    if (number->textFromValue(value) != number->textFromValue(number->value()))
      number->setValue(value);
  };
  QObject::connect(slider, &QSlider::valueChanged, [=](int step) {
    const double unit = std::pow(10.0, -range.decimals);
    const float exact =
        mix(range.low, range.high, std::pow(1.0F * step / slider_steps, range.curve));
    const auto value = std::clamp<float>(std::round(exact / unit) * unit, range.low, range.high);
    slider->setProperty("sent", value);
    set(value);
  });
  QObject::connect(number, &QDoubleSpinBox::valueChanged,
                   [=](double value) { set(std::clamp<float>(value, limits.x, limits.y)); });
  // While it has the focus, it takes the keys for Undo and for the view.
  QObject::connect(number, &QDoubleSpinBox::editingFinished, number, &QWidget::clearFocus);
  QBoxLayout* row = add_row(label, refresh);
  row->addWidget(slider, 1);
  row->addWidget(number);
}

void Form::check(const Label& label, const Getter<bool>& get, const Setter<bool>& set) {
  auto* box = new Steady<QCheckBox>(label);
  box->setText(qt(label.text));
  QObject::connect(box, &QCheckBox::clicked, set);
  add_row({"", label.tip}, [=] { box->setChecked(get()); })->addWidget(box);
}

void Form::choice(const Label& label, const Getter<std::vector<std::string>>& items,
                  const Getter<int>& get, const Setter<int>& set) {
  auto* box = new Steady<QComboBox>(label);
  box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
  box->setMaxVisibleItems(20);
  const auto shown = std::make_shared<std::vector<std::string>>();
  const auto refresh = [=] {
    if (std::vector<std::string> now = items(); now != *shown) {
      *shown = std::move(now);
      box->clear();
      for (const std::string& item : *shown) box->addItem(qt(item));
    }
    box->setCurrentIndex(get());
  };
  QObject::connect(box, &QComboBox::activated, [=, refresh_all = refresher()](int index) {
    set(index);
    refresh_all();
  });
  add_row(label, refresh)->addWidget(box, 1);
}

void Form::choice(const Label& label, const std::vector<std::string>& items, const Getter<int>& get,
                  const Setter<int>& set) {
  choice(label, [items] { return items; }, get, set);
}

void Form::color(const Label& label, const Getter<std::optional<Rgb>>& get,
                 const Setter<std::optional<Rgb>>& set, const Getter<Rgb>& start) {
  auto* well = new Steady<QPushButton>(label);
  auto* clear = new QToolButton;
  clear->setIcon(icon(Icon::close));
  clear->setIconSize({12, 12});
  clear->setToolTip("Take this colour off");
  QObject::connect(clear, &QToolButton::clicked, [=] { set({}); });
  QObject::connect(well, &QPushButton::clicked, [=, document = &session_.document()] {
    document->begin_gesture();
    open_color_picker(well, get() ? *get() : start(), set, [=] { document->end_gesture(); });
  });
  QBoxLayout* row = add_row(label, [=] {
    const std::optional<Rgb> value = get();
    const QString text = value ? qt_color(*value).name() : "Choose…";
    clear->setVisible(start && value);
    if (text == well->text()) return;
    well->setText(text);
    well->setStyleSheet(!value ? QString()
                               : QString("QPushButton { background: %1; color: %2; }")
                                     .arg(text, luminance(*value) > 0.2F ? "black" : "white"));
  });
  row->addWidget(well, 1);
  row->addWidget(clear);
}

void Form::buttons(const std::vector<Button>& buttons) {
  QBoxLayout* row = add_row({}, [] {});
  row->setContentsMargins(0, 3, 0, 0);
  for (const auto& [label, action] : buttons) {
    auto* button = new Steady<QPushButton>(label);
    button->setText(qt(label.text));
    button->setToolTip(tip_text(label.tip));
    button->setAutoDefault(false);
    QObject::connect(button, &QPushButton::clicked, action);
    row->addWidget(button);
  }
}

Action Form::refresher() const {
  return [rows = std::weak_ptr(rows_)] {
    const auto alive = rows.lock();
    if (!alive) return;
    for (const Row& row : *alive) {
      const bool shows = std::ranges::all_of(
          row.conditions, [](const Getter<bool>& holds) { return !holds || holds(); });
      if (shows) row.refresh();
      row.widget->setVisible(shows);
    }
  };
}

QWidget* Form::finish() {
  static_cast<QBoxLayout*>(column_->layout())->addStretch();
  session_.watch(topic::content | topic::selection | topic::swatches | topic::display,
                 [keep_alive = rows_, refresh = refresher()] { refresh(); });
  return column_;
}

QWidget* Form::finish_scrolling() {
  auto* pane = new QScrollArea;
  pane->setWidget(finish());
  pane->setWidgetResizable(true);
  pane->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  return pane;
}

}  // namespace trama::viewer
