#include <QBoxLayout>
#include <QDrag>
#include <QListWidget>
#include <QMenu>
#include <QMimeData>
#include <QPainter>
#include <QPushButton>

#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

constexpr int icon_side = 72;

/// A ring stands in where there is no thumbnail.
QIcon icon_of(const SwatchPtr& swatch, bool is_own) {
  QPixmap pixmap(2 * icon_side, 2 * icon_side);
  if (swatch && swatch->problem.empty()) {
    const ByteImage& ball = swatch->thumbnail;
    pixmap = QPixmap::fromImage(image_over(ball.rgba, ball.width, ball.height, true).copy());
  } else {
    pixmap.fill(Qt::transparent);
    QPainter painter(&pixmap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(swatch ? QColor(0xff, 0x8a, 0x7a) : colors::line, 3));
    painter.drawEllipse(pixmap.rect().adjusted(8, 8, -8, -8));
    if (is_own) icon(Icon::undo, colors::faint).paint(&painter, {42, 40, 60, 60});
    if (swatch) icon(Icon::close, colors::faint).paint(&painter, {42, 42, 60, 60});
  }
  QIcon result(pixmap);
  // Without this, the selection would tint the colour that is being judged.
  result.addPixmap(pixmap, QIcon::Selected);
  return result;
}

class Shelf : public QListWidget {
 public:
  explicit Shelf(Workspace& workspace)
      : session_(workspace.session), exporter_(workspace.exporter) {
    setObjectName("Shelf");
    setViewMode(IconMode);
    setMovement(Static);
    setResizeMode(Adjust);
    setIconSize({icon_side, icon_side});
    setGridSize({icon_side + 34, icon_side + 34});
    setDragDropMode(DragOnly);
    setDragEnabled(true);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setContextMenuPolicy(Qt::CustomContextMenu);
    connect(this, &QListWidget::itemClicked, this, [this](QListWidgetItem* one) { use(row(one)); });
    connect(this, &QListWidget::itemActivated, this, [this](QListWidgetItem* one) {
      if (session_.selection().empty()) return put_on(session_.all_parts(), name_at(row(one)));
      use(row(one));
    });
    connect(this, &QWidget::customContextMenuRequested, this, &Shelf::open_menu);
    session_.watch(topic::content | topic::selection | topic::swatches, [this] { refresh(); });
  }

 private:
  void refresh() {
    std::vector<std::pair<std::string, SwatchPtr>> now;
    for (const auto& entry : session_.scene().materials)
      now.emplace_back(entry.first, session_.swatches().find(entry.first));
    if (!session_.document().is_empty()) now.emplace_back("", nullptr);
    while (count() > std::ssize(now)) delete takeItem(count() - 1);
    for (int i = 0; i < std::ssize(now); ++i) {
      const auto& [name, swatch] = now[i];
      if (i == count()) addItem(QString());
      if (i >= std::ssize(shown_) || shown_[i] != now[i]) {
        item(i)->setText(name.empty() ? "Original" : qt(name));
        item(i)->setIcon(icon_of(swatch, name.empty()));
        item(i)->setSizeHint(gridSize() - QSize(4, 4));
        item(i)->setToolTip(tip_text(
            name.empty() ? "The material that the model came with"
            : swatch && !swatch->problem.empty()
                ? swatch->problem
                : name + "\nDrag it onto a part, or click it to put it on the selected parts"));
      }
      item(i)->setSelected(name == session_.material());
    }
    shown_ = std::move(now);
  }

  /// A copy, which outlives the next refresh().
  std::string name_at(int index) const { return shown_[index].first; }

  void put_on(const Parts& parts, const std::string& name) {
    session_.assign("Put On a Material", parts, [&](Assignment& to) { to.material = name; });
    session_.choose_material(name);
  }

  void use(int index) {
    if (session_.selection().empty() && session_.parts_with(name_at(index)).empty())
      session_.tell("Drag it onto a part, or double-click it to cover the whole model.");
    put_on(session_.selection(), name_at(index));
  }

  QMimeData* mimeData(const QList<QListWidgetItem*>& dragged) const override {
    auto* mime = new QMimeData;
    mime->setData(material_mime_type, QByteArray::fromStdString(shown_[row(dragged[0])].first));
    return mime;
  }

  void startDrag(Qt::DropActions /*actions*/) override {
    auto* drag = new QDrag(this);
    drag->setMimeData(mimeData({currentItem()}));
    drag->setPixmap(currentItem()->icon().pixmap(40));
    drag->setHotSpot({-6, -6});
    drag->exec(Qt::CopyAction);
    refresh();
  }

  void open_menu(const QPoint& point) {
    if (itemAt(point) == nullptr) return;
    const std::string name = name_at(row(itemAt(point)));
    const SwatchPtr swatch = shown_[row(itemAt(point))].second;
    QMenu menu;
    menu.addAction("Put on the Whole Model", [&] { put_on(session_.all_parts(), name); });
    menu.addAction("Select Its Parts", [&] { session_.select(session_.parts_with(name)); });
    if (!name.empty()) {
      menu.addAction("Duplicate", [&] {
        std::string copy;
        session_.change("Duplicate a Material",
                        [&](SceneDescription& scene) { copy = duplicate_material(scene, name); });
        put_on(session_.material() == name ? session_.selection() : Parts(), copy);
      });
      menu.addAction("Export with Its Edits…", [&] { exporter_.export_material(name); })
          ->setEnabled(swatch && swatch->material);
      menu.addSeparator();
      menu.addAction("Remove", [&] {
        session_.change("Remove a Material",
                        [&](SceneDescription& scene) { remove_material(scene, name); });
      });
    }
    menu.exec(viewport()->mapToGlobal(point));
    refresh();
  }

  Session& session_;
  Exporter& exporter_;
  /// For each item, the material's name, which is empty for the model's own.
  std::vector<std::pair<std::string, SwatchPtr>> shown_;
};

void add_plain_material(Session& session) {
  const std::string name = free_material_name(session.scene(), "plain");
  session.change("Add a Plain Colour", [&](SceneDescription& scene) {
    scene.materials[name] = {.plain = {.color = Rgb{0.75F, 0.72F, 0.66F}}};
    if (session.built() != nullptr)
      assign(scene, *session.built(), session.selection(),
             [&](Assignment& to) { to.material = name; });
  });
  session.choose_material(name);
}

}  // namespace

QWidget* make_shelf(Workspace& workspace) {
  auto* panel = new QWidget;
  auto* column = new QVBoxLayout(panel);
  column->setContentsMargins(8, 4, 8, 8);
  column->addWidget(new Shelf(workspace), 1);
  auto* row = new QHBoxLayout;
  column->addLayout(row);
  const auto add_button = [&](const char* text, const char* tip, const Action& action) {
    auto* button = new QPushButton(icon(Icon::add), text);
    button->setObjectName(text);
    button->setToolTip(tip);
    QObject::connect(button, &QPushButton::clicked, action);
    row->addWidget(button);
  };
  add_button("Material…", "Adds a material, a scan to fit, or a picture", [&workspace] {
    workspace.opener.open(ask_files("Add a Material", filters::materials),
                          workspace.session.selection());
  });
  add_button("Plain", "Adds a plain colour, for rubber, plastic or metal",
             [&workspace] { add_plain_material(workspace.session); });
  return panel;
}

}  // namespace trama::viewer
