#pragma once

#include "viewer/session/session.h"

class QBoxLayout;
class QWidget;

namespace trama::viewer {

template <typename T>
using Getter = std::function<T()>;
template <typename T>
using Setter = std::function<void(T)>;

struct Label {
  /// Also the control's object name.
  std::string text;
  std::string tip;
};

struct SliderRange {
  float low = 0;
  float high = 1;
  /// Where a double click puts it.
  float rest = 0;
  int decimals = 2;
  std::string unit;
  /// Above 1, the low end gets more of the slider's length.
  float curve = 1;
  /// What may be typed, where that is more than the slider spans.
  std::optional<Vec2> limits;
};

struct Button {
  Label label;
  Action action;
};

/// Builds a column of labelled controls that keep in step with the session. A drag is one gesture
/// of the document. The getters of a row are called only while it shows.
class Form {
 public:
  explicit Form(Session& session);

  /// The rows from here to the next section show only while `shows` is true.
  void section(const Getter<std::string>& heading, Getter<bool> shows = {});
  void section(const char* heading, Getter<bool> shows = {});
  /// A further condition for the next row.
  Form& only_if(Getter<bool> shows);

  void note(const Getter<std::string>& text);
  void slider(const Label& label, const SliderRange& range, const Getter<float>& get,
              const Setter<float>& set);
  void check(const Label& label, const Getter<bool>& get, const Setter<bool>& set);
  void choice(const Label& label, const Getter<std::vector<std::string>>& items,
              const Getter<int>& get, const Setter<int>& set);
  void choice(const Label& label, const std::vector<std::string>& items, const Getter<int>& get,
              const Setter<int>& set);
  /// A colour that may be absent gets a button that clears it. `start` is where its picker begins.
  void color(const Label& label, const Getter<std::optional<Rgb>>& get,
             const Setter<std::optional<Rgb>>& set, const Getter<Rgb>& start = {});
  void buttons(const std::vector<Button>& buttons);

  /// The column, which its parent will own.
  QWidget* finish();
  /// The same in a pane that scrolls.
  QWidget* finish_scrolling();
  /// Brings the controls up to date, for values that the session does not hold.
  Action refresher() const;

 private:
  struct Row {
    QWidget* widget;
    std::vector<Getter<bool>> conditions;
    Action refresh;
  };

  /// With the label at its left, unless its text is empty.
  QBoxLayout* add_row(const Label& label, Action refresh);

  Session& session_;
  QWidget* column_;
  std::shared_ptr<std::vector<Row>> rows_ = std::make_shared<std::vector<Row>>();
  Getter<bool> section_shows_;
  Getter<bool> next_shows_;
};

}  // namespace trama::viewer
