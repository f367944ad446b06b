#include "viewer/widgets/theme.h"

#include <QApplication>
#include <QPainter>
#include <QProxyStyle>
#include <QStyleOption>

namespace trama::viewer {
namespace {

constexpr const char* style_sheet = R"(
QMainWindow::separator { background: @backdrop; width: 1px; height: 1px; }
QDockWidget { color: @faint; font-weight: bold; }
QDockWidget::title { background: @panel; padding: 10px 12px 4px 12px; }
QMenuBar { background: @panel; padding: 2px 4px; }
QMenuBar::item { padding: 4px 9px; border-radius: 4px; }
QMenuBar::item:selected { background: @control; }
QToolBar { background: @panel; border: none; border-bottom: 1px solid @backdrop; padding: 3px 6px;
  spacing: 2px; }
QToolBar::separator { background: @control; width: 1px; margin: 7px 6px; }
QToolButton { border: none; border-radius: 5px; padding: 5px; }
QToolButton:hover { background: @control; }
QToolButton:checked, QToolButton:pressed { background: @line; }
QToolButton::menu-indicator { image: none; }
QPushButton { background: @control; border: 1px solid @control; border-radius: 4px;
  padding: 4px 12px; }
QPushButton:hover, QPushButton:focus { border-color: @line; }
QPushButton:pressed, QPushButton:checked { background: @line; }
QPushButton:default, QPushButton[role=main] { background: @accent; border-color: @accent;
  color: @backdrop; }
QPushButton:disabled { background: @panel; border-color: @control; color: #707075; }
QPushButton[role=link] { background: none; border: none; color: @faint; padding: 3px; }
QPushButton[role=link]:hover { color: @accent; }
QTabWidget::pane { border: none; border-top: 1px solid @backdrop; }
QTabBar::tab { color: @faint; padding: 8px 14px; border-bottom: 2px solid transparent; }
QTabBar::tab:hover { color: @text; }
QTabBar::tab:selected { color: @text; border-bottom-color: @accent; }
QSlider { min-height: 20px; }
QSlider::groove:horizontal { height: 4px; background: @control; border-radius: 2px; }
QSlider::handle:horizontal { width: 12px; margin: -4px 0; border-radius: 6px; background: #c4c4c8; }
QSlider::handle:horizontal:hover, QSlider::handle:horizontal:focus { background: @accent; }
QDoubleSpinBox, QLineEdit { background: @backdrop; border: 1px solid @backdrop; border-radius: 4px;
  padding: 2px 3px; }
QDoubleSpinBox:focus, QLineEdit:focus { border-color: @accent; }
QDockWidget QAbstractItemView, QScrollArea { border: none; outline: none; }
QListWidget, QTreeWidget { background: @panel; }
QListWidget::item { border-radius: 6px; }
QTreeWidget::item { padding: 3px 0; }
QListWidget::item:hover { background: #303033; }
QListWidget::item:selected { background: #45454a; color: @text; }
QScrollBar { background: transparent; }
QScrollBar:vertical { width: 9px; }
QScrollBar:horizontal { height: 9px; }
QScrollBar::handle { background: @line; border-radius: 2px; margin: 2px; min-height: 24px; }
QScrollBar::add-line, QScrollBar::sub-line { width: 0; height: 0; }
QScrollBar::add-page, QScrollBar::sub-page { background: none; }
QStatusBar { background: @panel; border-top: 1px solid @backdrop; }
QStatusBar::item { border: none; }
QStatusBar QLabel { color: @faint; padding: 2px 8px; }
QProgressBar { background: @control; border: none; border-radius: 2px; max-height: 4px; }
QProgressBar::chunk { background: @accent; border-radius: 2px; }
QMessageBox QLabel#qt_msgbox_label { padding: 12px 14px 12px 0; }
QToolTip { background: @backdrop; color: @text; border: 1px solid @line; padding: 5px; }
QLabel[role=heading] { font-weight: bold; padding-top: 12px; padding-bottom: 2px; }
QLabel[role=note] { color: @faint; }
QLabel[role=title] { font-size: 20pt; }
)";

class Style : public QProxyStyle {
 public:
  Style() : QProxyStyle("Fusion") {}

  int styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                QStyleHintReturn* result) const override {
    if (hint == SH_Slider_AbsoluteSetButtons) return Qt::LeftButton;
    if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText ||
        hint == SH_ComboBox_Popup || hint == SH_ItemView_ActivateItemOnSingleClick) {
      return 0;
    }
    return QProxyStyle::styleHint(hint, option, widget, result);
  }

  void drawComplexControl(ComplexControl control, const QStyleOptionComplex* option,
                          QPainter* painter, const QWidget* widget) const override {
    if (control != CC_ComboBox)
      return QProxyStyle::drawComplexControl(control, option, painter, widget);
    const QRectF box = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
    const QPointF arrow(box.right() - 11, box.center().y());
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(option->state.testAnyFlags(State_HasFocus | State_MouseOver) ? colors::line
                                                                                 : colors::control);
    painter->setBrush(colors::control);
    painter->drawRoundedRect(box, 4, 4);
    painter->setPen(QPen(colors::faint, 1.5, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter->drawPolyline(QPolygonF(
        {arrow + QPointF(-3.5, -1.5), arrow + QPointF(0, 2), arrow + QPointF(3.5, -1.5)}));
    painter->restore();
  }

  /// Fusion's own check box is lost on a dark panel.
  void drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                     const QWidget* widget) const override {
    if (element != PE_IndicatorCheckBox)
      return QProxyStyle::drawPrimitive(element, option, painter, widget);
    const bool is_on = option->state.testFlag(State_On);
    const QRectF box = QRectF(option->rect).adjusted(0.5, 0.5, -0.5, -0.5);
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setPen(option->state.testFlag(State_HasFocus) ? colors::accent : colors::line);
    painter->setBrush(is_on ? colors::line : colors::backdrop);
    painter->drawRoundedRect(box, 3, 3);
    const QPointF middle = box.center();
    painter->setPen(QPen(colors::text, 1.7, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    if (is_on) {
      painter->drawPolyline(QPolygonF(
          {middle + QPointF(-3.2, 0.2), middle + QPointF(-1, 2.6), middle + QPointF(3.2, -2.6)}));
    }
    painter->restore();
  }
};

}  // namespace

void apply_theme() {
  QApplication::setStyle(new Style);
  QPalette palette(colors::control, colors::panel);
  palette.setColor(QPalette::Base, colors::backdrop);
  palette.setColor(QPalette::AlternateBase, colors::panel);
  palette.setColor(QPalette::Highlight, QColor(0x5e, 0x4c, 0x30));
  palette.setColor(QPalette::PlaceholderText, colors::faint);
  for (const auto role :
       {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::HighlightedText}) {
    palette.setColor(role, colors::text);
    palette.setColor(QPalette::Disabled, role, QColor(0x70, 0x70, 0x75));
  }
  QApplication::setPalette(palette);
  QString sheet = style_sheet;
  for (const auto& [name, color] : {std::pair{"@backdrop", colors::backdrop},
                                    {"@panel", colors::panel},
                                    {"@control", colors::control},
                                    {"@line", colors::line},
                                    {"@faint", colors::faint},
                                    {"@text", colors::text},
                                    {"@accent", colors::accent}}) {
    sheet.replace(name, color.name());
  }
  qApp->setStyleSheet(sheet);
  QApplication::setWindowIcon(icon(Icon::weave, colors::accent));
}

QColor qt_color(Rgb color) { return {hex_from_rgb(color).c_str()}; }

Rgb rgb_of(const QColor& color) { return *parse_color(color.name().toStdString()); }

QImage image_over(const Bytes& rgba, int width, int height, bool has_alpha) {
  return {rgba.data(), width, height,
          has_alpha ? QImage::Format_RGBA8888 : QImage::Format_RGBX8888};
}

}  // namespace trama::viewer
