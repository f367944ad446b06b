#include <QHeaderView>
#include <QTreeWidget>

#include "viewer/session/qt_text.h"
#include "viewer/widgets/panels.h"
#include "viewer/widgets/theme.h"

namespace trama::viewer {
namespace {

/// A scan may have tens of thousands of islands. Then only its meshes are listed, and islands are
/// picked in the picture.
constexpr std::size_t max_islands_listed = 2000;

/// The meshes, with the UV islands of each below it.
class PartsList : public QTreeWidget {
 public:
  explicit PartsList(Session& session) : session_(session) {
    setObjectName("Parts");
    setColumnCount(2);
    setHeaderHidden(true);
    setUniformRowHeights(true);
    setIndentation(14);
    setSelectionMode(ExtendedSelection);
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(0, QHeaderView::Stretch);
    header()->resizeSection(1, 88);
    connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
      Parts parts;
      for (const auto& [item, members] : rows_) {
        if (item->isSelected()) parts.insert(parts.end(), members.begin(), members.end());
      }
      is_choosing_ = true;
      session_.select(parts);
      is_choosing_ = false;
    });
    session_.watch(topic::content | topic::selection, [this] { refresh(); });
  }

 private:
  void add_row(QTreeWidgetItem* item, const QString& name, const Parts& members) {
    item->setText(0, name);
    item->setForeground(1, colors::faint);
    rows_.emplace_back(item, members);
  }

  void rebuild(const Scene& scene) {
    const Geometry& geometry = *scene.geometry;
    std::map<std::pair<std::uint32_t, std::uint32_t>, Parts> meshes;
    for (const std::uint32_t i : session_.all_parts())
      meshes[{geometry.parts[i].mesh, geometry.parts[i].slot}].push_back(i);
    for (auto& [key, members] : meshes) {
      std::ranges::sort(members, {}, [&](std::uint32_t i) { return geometry.parts[i].island; });
      QString name = qt(geometry.mesh_names[key.first]);
      if (std::ranges::count(meshes, key.first, [](const auto& m) { return m.first.first; }) > 1)
        name += " · " + qt(geometry.slot_names[key.second]);
      if (session_.scene().objects.size() > 1)
        name.prepend(qt(geometry.object_names[geometry.parts[members[0]].object]) + " · ");
      auto* mesh = new QTreeWidgetItem(this);
      add_row(mesh, name, members);
      if (members.size() == 1 || geometry.parts.size() > max_islands_listed) continue;
      for (const std::uint32_t i : members)
        add_row(new QTreeWidgetItem(mesh), QString("Piece %1").arg(geometry.parts[i].island), {i});
      mesh->setExpanded(meshes.size() == 1);
    }
    if (scene.floor()) add_row(new QTreeWidgetItem(this), "Floor", {*scene.floor()});
  }

  QString material_of(const Parts& members) const {
    const std::string& first = session_.assignments()[members[0]].material;
    const auto differs = [&](std::uint32_t i) {
      return session_.assignments()[i].material != first;
    };
    return std::ranges::any_of(members, differs) ? "several" : qt(first);
  }

  void refresh() {
    if (is_choosing_) return;
    const QSignalBlocker quiet(this);
    const Scene* scene = session_.assignments().empty() ? nullptr : session_.built();
    if (listed_ != (scene != nullptr ? scene->geometry : nullptr)) {
      clear();
      rows_.clear();
      listed_ = scene != nullptr ? scene->geometry : nullptr;
      if (scene != nullptr) rebuild(*scene);
    }
    const Parts& selection = session_.selection();
    for (const auto& [item, members] : rows_) {
      item->setText(1, material_of(members));
      const bool is_chosen = std::ranges::all_of(
          members, [&](std::uint32_t i) { return std::ranges::binary_search(selection, i); });
      // If the mesh's own row were selected, an island that the user deselects would stay selected.
      const bool is_marked = is_chosen && !item->isExpanded();
      if (is_marked == item->isSelected()) continue;
      item->setSelected(is_marked);
      if (is_marked && selection.size() == 1) scrollToItem(item);
    }
  }

  Session& session_;
  std::shared_ptr<const Geometry> listed_;
  std::vector<std::pair<QTreeWidgetItem*, Parts>> rows_;
  bool is_choosing_ = false;
};

}  // namespace

QWidget* make_parts_list(Session& session) { return new PartsList(session); }

}  // namespace trama::viewer
