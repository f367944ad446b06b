#pragma once

#include <functional>
#include <string>

#include "trama/core/bytes.h"
#include "trama/core/progress.h"

// What fitting a whole library into one folder needs, when runs are interrupted or several
// processes share the folder.
namespace trama {

/// The name of a capture's material: "wool.trama" for scans/wool.zip, and "coin.trama" for
/// coin/dirs.lp, whose own name says nothing.
std::string material_name_for(const std::string& capture_path);

/// A digest of `settings`, and of the names, sizes and times of change of a capture's files. For a
/// list of photographs, those are itself and the images that it means, wherever they
/// lie. Throws what opening the capture would, if its folder or its list cannot be read.
std::string capture_fingerprint(const std::string& capture_path, const std::string& settings);

/// Whether `material_path` is a sound material that was saved with this fingerprint.
bool is_up_to_date(const std::string& material_path, const std::string& fingerprint);

/// Writes the material, and then its fingerprint into a hidden file beside it. So the material has
/// the same bytes as one that was fitted alone.
void save_with_fingerprint(const std::string& material_path, ByteView material,
                           const std::string& fingerprint);

/// Runs `work` as the only process that is making `material_path`. If another one is, it waits for
/// it when `wait` is set, and otherwise returns false at once. A killed process leaves no lock.
bool with_claim(const std::string& material_path, bool wait, const std::function<void()>& work,
                const Progress& progress);

}  // namespace trama
