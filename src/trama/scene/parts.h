#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "trama/capture/finding.h"
#include "trama/core/progress.h"
#include "trama/scene/geometry.h"

namespace trama {

/// Those of `geometry`'s first `count` parts that a selector names, in rising order:
///
///     sole                   a slot, mesh or object of this name, in any letter case
///     slot:rubber            only a slot; likewise mesh: and object:
///     mesh:lace*             * stands for any text
///     slot:0   mesh:2-4      numbers from 0, where nothing has that name
///     island:0-3,7           UV islands; 0-3,7 alone means the same
///     sole,heel              either
///     shoe/island:7          both
///
/// An empty selector is every part. A backslash makes the next character plain. Throws
/// RequestError, blaming `origin`, if any of the alternatives names no part.
std::vector<std::uint32_t> select_parts(const Geometry& geometry, std::size_t count,
                                        std::string_view selector, const std::string& origin = {});

/// A selector for exactly these parts, given that no two objects have one name.
std::string selector_for(const Geometry& geometry, std::span<const std::uint32_t> parts);

/// Rising numbers as a selector has them: "0-3,7".
std::string format_ranges(const std::vector<std::uint32_t>& numbers);

/// What `trama info` tells of a model file: its size, and the names and numbers of its parts.
std::vector<Finding> describe_model(const std::string& path, const Progress& progress = {});

}  // namespace trama
