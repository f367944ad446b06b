// Sorts a source's records into a table of distinct lights and views, and finds duplicates and
// gaps.
#include "trama/capture/reading/shot_table.h"

#include <fmt/core.h>

#include <tuple>

#include "trama/core/error.h"
#include "trama/core/limits.h"

namespace trama {
namespace {

/// Theta and phi in thousandths of a degree.
using Key = std::pair<int, int>;

/// Lights that were located from a highlight can come out a little under the horizon. Up to this
/// angle they are moved onto it, and beyond it they are errors.
constexpr double max_theta_deg = 100;

std::optional<Key> key_of(Direction direction, Axes axes) {
  // Rigs that swing through the normal count theta as negative on the far side.
  const double theta = std::abs(direction.theta_deg);
  double phi = direction.phi_deg + (direction.theta_deg < 0 ? 180.0 : 0.0);
  if (!(theta <= max_theta_deg) || !std::isfinite(phi)) return std::nullopt;
  const int start = static_cast<int>(axes.phi_0);
  const bool is_mirrored = wrap(static_cast<int>(axes.phi_90) - start, 4) == 3;
  phi = 90 * start + std::fmod(is_mirrored ? -phi : phi, 360);
  const auto thousandths = [](double angle) { return static_cast<int>(std::lround(angle * 1000)); };
  const int polar = thousandths(std::min(theta, 90.0));
  return Key{polar, polar == 0 ? 0 : wrap(thousandths(phi), 360'000)};
}

Direction direction_at(Key key) { return {key.first / 1000.0F, key.second / 1000.0F}; }

std::string angles_text(Direction direction) {
  return fmt::format("{:g},{:g}", direction.theta_deg, direction.phi_deg);
}

std::string pair_text(Direction light, Direction view) {
  return fmt::format("light {} view {}", angles_text(light), angles_text(view));
}

/// Puts the distinct keys into `directions`, sorted, and returns the index of each key among them.
std::vector<int> index_directions(const std::vector<Key>& keys, const std::string& path,
                                  std::vector<Direction>& directions) {
  std::vector<Key> distinct = keys;
  std::sort(distinct.begin(), distinct.end());
  distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  if (std::ssize(distinct) > limits::directions) {
    throw LimitError(path,
                     fmt::format("has {} distinct lights or views, and the limit is {}",
                                 format_count(distinct.size()), format_count(limits::directions)),
                     "Use fewer directions");
  }
  for (const Key& key : distinct) directions.push_back(direction_at(key));
  std::vector<int> places(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    places[i] = std::lower_bound(distinct.begin(), distinct.end(), keys[i]) - distinct.begin();
  }
  return places;
}

std::string describe_directions(const std::vector<Direction>& directions) {
  if (directions.size() == 1) return "1, at " + angles_text(directions[0]);
  const std::vector<Direction> bonn = bonn_directions();
  const auto is_bonn = [&](Direction d) { return std::count(bonn.begin(), bonn.end(), d) > 0; };
  std::string text =
      fmt::format("{}, with theta from {:g} to {:g}", format_count(directions.size()),
                  directions.front().theta_deg, directions.back().theta_deg);
  if (directions.size() > bonn.size() / 2 &&
      std::all_of(directions.begin(), directions.end(), is_bonn)) {
    text +=
        directions.size() == bonn.size() ? " (Bonn's 81 directions)" : " (of Bonn's 81 directions)";
  }
  return text;
}

/// A grid that is mostly there has lost photographs. One that is not was never meant as a grid.
std::string describe_gaps(const CaptureInfo& info, const Progress& progress) {
  const std::size_t pairs = info.lights.size() * info.views.size();
  if (pairs == info.shots.size()) return "none: every view has every light";
  if (pairs >= 2 * info.shots.size()) {
    return fmt::format("the directions form no full grid: {} of {} pairs were photographed",
                       format_count(info.shots.size()), format_count(pairs));
  }
  std::vector<std::string> missing;
  auto next = info.shots.begin();
  for (int view = 0; view < std::ssize(info.views); ++view) {
    for (int light = 0; light < std::ssize(info.lights); ++light) {
      if (next != info.shots.end() && *next == Shot{light, view}) {
        ++next;
      } else {
        missing.push_back(pair_text(info.lights[light], info.views[view]));
      }
    }
  }
  std::string text = fmt::format("{} of {} photographs {} missing ({})",
                                 format_count(missing.size()), format_count(pairs),
                                 missing.size() == 1 ? "is" : "are", list_some(missing, "; ", 3));
  progress.warn(fmt::format("{}: {}. The others are used.", info.path, text));
  return text;
}

}  // namespace

std::vector<std::uint32_t> arrange_shots(const CaptureSource& source, const CaptureOptions& options,
                                         const Progress& progress, CaptureInfo& info) {
  const std::vector<DirectionPair>& pairs = source.description().pairs;
  std::vector<std::tuple<Key, Key, std::uint32_t>> sorted;
  std::vector<std::string> faults;
  for (std::uint32_t record = 0; record < pairs.size(); ++record) {
    const auto light = key_of(pairs[record].light, options.axes);
    const auto view = key_of(pairs[record].view, options.axes);
    if (light && view) {
      sorted.emplace_back(*view, *light, record);
    } else {
      faults.push_back(fmt::format("{} has {}, but theta must be within 90 degrees of the normal",
                                   source.record_name(record),
                                   pair_text(pairs[record].light, pairs[record].view)));
    }
  }
  if (sorted.empty()) {
    throw FormatError(info.path, list_some(faults, "; ", 2),
                      "Give directions that point away from the sample, with z towards the camera");
  }
  std::sort(sorted.begin(), sorted.end());

  std::vector<std::uint32_t> records;
  std::vector<Key> lights;
  std::vector<Key> views;
  for (const auto& [view, light, record] : sorted) {
    if (!records.empty() && view == views.back() && light == lights.back()) {
      faults.push_back(fmt::format(
          "{} is a duplicate: it has the same directions ({}) as {}", source.record_name(record),
          pair_text(direction_at(light), direction_at(view)), source.record_name(records.back())));
      continue;
    }
    records.push_back(record);
    lights.push_back(light);
    views.push_back(view);
  }
  settle_bad_images(info.path, faults, options, progress);

  const std::vector<int> light_of = index_directions(lights, info.path, info.lights);
  const std::vector<int> view_of = index_directions(views, info.path, info.views);
  for (std::size_t i = 0; i < records.size(); ++i) info.shots.push_back({light_of[i], view_of[i]});
  info.findings.push_back({"lights", describe_directions(info.lights)});
  info.findings.push_back({"views", describe_directions(info.views)});
  info.findings.push_back({"gaps", describe_gaps(info, progress)});
  return records;
}

}  // namespace trama
