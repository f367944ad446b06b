#pragma once

#include "trama/capture/reading/source.h"

namespace trama {

/// What a column of a list of images holds.
struct ListColumn {
  enum class Quantity { theta, elevation, phi, x, y, z };
  enum class Unit { unstated, degrees, radians, millimetres };

  bool is_view = false;
  Quantity quantity = Quantity::theta;
  Unit unit = Unit::unstated;
  /// Its place in a row.
  std::size_t cell = 0;
};

/// Understands headings such as "tl", "light_theta", "View azimuth (rad)", "theta_i", "lx" and
/// "light_x_mm".
std::optional<ListColumn> column_headed(std::string_view heading);

/// Understands headings such as "intensity" and "Light power".
bool heads_intensity(std::string_view heading);

/// Whether the columns hold one whole direction of the light, and one or none of the view.
bool gives_directions(const std::vector<ListColumn>& columns);

/// The direction of the light or of the view, from a number for each column. Without columns for
/// it, it is the normal. A vector with no length gives nothing.
std::optional<Direction> direction_from(const std::vector<ListColumn>& columns,
                                        std::span<const double> numbers, bool is_view);

/// The length of the light's position, or 0 unless its x, y and z are all in millimetres.
float light_distance_mm(const std::vector<ListColumn>& columns, std::span<const double> numbers);

/// "light theta, light phi", and so on.
std::string describe_columns(const std::vector<ListColumn>& columns);

}  // namespace trama
