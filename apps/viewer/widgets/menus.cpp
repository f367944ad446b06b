#include "viewer/widgets/menus.h"

#include <QActionGroup>
#include <QApplication>
#include <QMainWindow>
#include <QMenuBar>

#include "trama/core/exhaustive.h"
#include "trama/core/file.h"
#include "viewer/document/navigation.h"
#include "viewer/engine/inspection.h"
#include "viewer/session/dialogs.h"
#include "viewer/session/qt_text.h"

namespace trama::viewer {
namespace {

const char* model_text(MaterialModel model) {
  switch (model) {
    case MaterialModel::spmm:
      return "Mixture: the Most Editable";
    case MaterialModel::pyramid:
      return "Pyramid: the Most Faithful";
    case MaterialModel::relief:
      return "Relief: with Real Depth";
  }
  unreachable();
}

constexpr const char* hand_help = R"(Drag: orbit
Right-drag, middle-drag or Shift-drag: pan
Scroll: zoom
F: frame the selection

Click: select a part
Shift-click: add or drop a part
Ctrl-drag: add the parts that you pass over
Double-click: select all parts of that material

Drag a material or a file onto a part, with Shift for the whole model.
Double-click a slider to reset it.)";

void frame(Session& session, const Parts& parts) {
  const Scene* built = session.built();
  Bounds bounds;
  for (const std::uint32_t part : parts) {
    if (part != built->floor()) bounds.add(built->geometry->parts[part].bounds);
  }
  const float aspect = 1.0F * session.display().width / session.display().height;
  session.document().move_camera(bounds.empty() ? framing_all(session.camera())
                                                : fixed(framing(session.camera(), bounds, aspect)));
}

void step_colourway(Session& session, int step) {
  session.change("Switch Colourway", [step](SceneDescription& scene) {
    std::vector<std::string> names{""};
    for (const Colourway& colourway : scene.colourways) names.push_back(colourway.name);
    const auto shown = static_cast<int>(std::ranges::find(names, scene.colourway) - names.begin());
    scene.colourway = names[wrap(shown + step, static_cast<int>(names.size()))];
  });
}

class MenuMaker {
 public:
  MenuMaker(QMainWindow& window, Workspace& workspace) : window_(window), space_(workspace) {}

  void add_file_menu();
  void add_edit_menu();
  void add_view_menu(const std::vector<QAction*>& switches);
  void add_colourway_menu();
  void add_help_menu();

 private:
  using Condition = bool (*)(Session&);
  static bool has_scene(Session& session) { return !session.document().is_empty(); }
  static bool is_built(Session& session) { return session.built() != nullptr; }

  QAction* add(const char* text, const QKeySequence& keys, const Action& action,
               Condition is_enabled = nullptr) {
    QAction* command = menu_->addAction(text, action);
    command->setObjectName(text);
    command->setShortcut(keys);
    if (is_enabled != nullptr) {
      space_.session.watch(topic::content | topic::built, [=, &session = space_.session] {
        command->setEnabled(is_enabled(session));
      });
    }
    return command;
  }

  QMainWindow& window_;
  Workspace& space_;
  QMenu* menu_ = nullptr;
};

void MenuMaker::add_file_menu() {
  Workspace& space = space_;
  menu_ = window_.menuBar()->addMenu("&File");
  add("Open…", QKeySequence::Open, [&space] {
    space.opener.open(ask_files("Open", filters::everything), space.session.selection());
  });
  add("Open a Folder of Photographs…", {}, [&space] {
    const std::string folder = ask_folder("Open a Folder of Photographs");
    if (!folder.empty()) space.opener.open({folder}, space.session.selection());
  });
  QMenu* recent = menu_->addMenu("Open Recent");
  recent->setObjectName("Open Recent");
  recent->setToolTipsVisible(true);
  QObject::connect(menu_, &QMenu::aboutToShow, [recent, &space] {
    recent->clear();
    for (const std::string& path : space.saver.recent_files()) {
      const auto open = [path, &space] { space.opener.open({path}, space.session.selection()); };
      recent->addAction(menu_text(file_name(path)), open)->setToolTip(tip_text(path));
    }
    recent->setEnabled(!recent->isEmpty());
  });
  add("Open the Demo", {}, [&space] { space.opener.open_demo(); });
  QMenu* fits = menu_->addMenu("Fit Scans As");
  auto* models = new QActionGroup(fits);
  for (const ModelTraits& entry : all_models()) {
    const MaterialModel model = entry.model;
    QAction* choice =
        fits->addAction(model_text(model), [model, &space] { space.opener.set_fit_model(model); });
    models->addAction(choice)->setCheckable(true);
    choice->setChecked(space.opener.fit_model() == model);
  }
  menu_->addSeparator();
  add("Save", QKeySequence::Save, [&space] { space.saver.save(); }, has_scene);
  add("Save As…", {"Ctrl+Shift+S"}, [&space] { space.saver.save_as(); }, has_scene);
  menu_->addSeparator();
  add("Export a Picture…", {"Ctrl+E"}, [&space] { space.exporter.export_picture(); }, has_scene);
  add("Export a Turntable…", {}, [&space] { space.exporter.export_turntable(); }, has_scene);
  add("Export a Web Page…", {}, [&space] { space.exporter.export_page(); }, has_scene);
  menu_->addSeparator();
  const auto close = [&space] {
    if (space.saver.may_discard()) space.session.document().reset({}, "");
  };
  add("Close the Scene", {"Ctrl+W"}, close, has_scene);
  add("Quit", {"Ctrl+Q"}, [&window = window_] { window.close(); });
}

void MenuMaker::add_edit_menu() {
  Session& session = space_.session;
  menu_ = window_.menuBar()->addMenu("&Edit");
  QAction* undo = add("Undo", QKeySequence::Undo, [&session] { session.document().undo(); });
  QAction* redo = add("Redo", {}, [&session] { session.document().redo(); });
  redo->setShortcuts({QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")});
  session.watch(topic::content | topic::camera, [=, &session] {
    const History& history = session.document().history();
    undo->setText("Undo " + qt(history.undo_name()));
    redo->setText("Redo " + qt(history.redo_name()));
    undo->setEnabled(!history.undo_name().empty());
    redo->setEnabled(!history.redo_name().empty());
  });
  menu_->addSeparator();
  add(
      "Select All", QKeySequence::SelectAll, [&session] { session.select(session.all_parts()); },
      is_built);
  add("Select None", Qt::Key_Escape, [&session] { session.select({}); }, is_built);
  const auto invert = [&session] {
    Parts others;
    std::ranges::set_difference(session.all_parts(), session.selection(), back_inserter(others));
    session.select(others);
  };
  add("Select the Others", {"Ctrl+I"}, invert, is_built);
  menu_->addSeparator();
  add("Add a Lamp", {"Ctrl+L"}, [&session] { add_point_light(session); }, is_built);
}

void MenuMaker::add_view_menu(const std::vector<QAction*>& switches) {
  Session& session = space_.session;
  menu_ = window_.menuBar()->addMenu("&View");
  add(
      "Frame the Selection", Qt::Key_F, [&session] { frame(session, session.selection()); },
      is_built);
  add("Frame Everything", Qt::Key_Home, [&session] { frame(session, {}); }, is_built);
  menu_->addSeparator();
  const auto split = [&session] {
    session.set_display([](Display& display) { display.is_split = !display.is_split; });
  };
  add("Before and After", Qt::Key_B, split, has_scene)->setCheckable(true);
  QMenu* views = menu_->addMenu("Show on the Model");
  auto* group = new QActionGroup(views);
  for (const std::string& name : material_view_names()) {
    const auto view = static_cast<MaterialView>(group->actions().size());
    QAction* choice = views->addAction(qt(name), [view, &session] {
      session.set_display([view](Display& display) { display.material_view = view; });
    });
    choice->setObjectName("Show " + qt(name));
    group->addAction(choice)->setCheckable(true);
    choice->setChecked(view == MaterialView::shaded);
  }
  for (QAction* one : switches) {
    menu_->addAction(one);
    if (one == switches.front()) menu_->addSeparator();
  }
}

void MenuMaker::add_colourway_menu() {
  Session& session = space_.session;
  const Condition is_shown = [](Session& s) { return !s.scene().colourway.empty(); };
  const Condition has_some = [](Session& s) { return !s.scene().colourways.empty(); };
  menu_ = window_.menuBar()->addMenu("&Colourway");
  add("New Colourway…", {"Ctrl+N"}, [&session] { ask_new_colourway(session); }, has_scene);
  add("Rename…", Qt::Key_F2, [&session] { ask_colourway_name(session); }, is_shown);
  add("Delete", {}, [&session] { delete_colourway(session); }, is_shown);
  menu_->addSeparator();
  add("Next", {"Ctrl+PgDown"}, [&session] { step_colourway(session, 1); }, has_some);
  add("Previous", {"Ctrl+PgUp"}, [&session] { step_colourway(session, -1); }, has_some);
  menu_->addSeparator();
  add(
      "Export a Contact Sheet…", {"Ctrl+Shift+E"},
      [&exporter = space_.exporter] { exporter.export_contact_sheet(); }, has_some);
}

void MenuMaker::add_help_menu() {
  menu_ = window_.menuBar()->addMenu("&Help");
  add("Mouse and Keys", QKeySequence::HelpContents,
      [] { ask_choice("In the picture", hand_help, {"Close"}); });
  add("About trama", {}, [] {
    ask_choice("trama " + QApplication::applicationVersion().toStdString(),
               "Fits, edits and ray-traces measured materials.\nThis window is made with Qt.",
               {"Close"});
  });
}

}  // namespace

void add_menus(QMainWindow& window, Workspace& workspace, const std::vector<QAction*>& switches) {
  MenuMaker maker(window, workspace);
  maker.add_file_menu();
  maker.add_edit_menu();
  maker.add_view_menu(switches);
  maker.add_colourway_menu();
  maker.add_help_menu();
}

}  // namespace trama::viewer
