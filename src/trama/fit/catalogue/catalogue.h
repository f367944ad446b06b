#pragma once

#include <functional>
#include <string>
#include <vector>

#include "trama/core/bytes.h"
#include "trama/core/progress.h"

// Fits a whole library of captures into one folder. A run that was interrupted can be resumed, and
// several processes can share the work.
namespace trama {

/// What became of one capture.
struct CatalogueEntry {
  enum class Outcome { fitted, up_to_date, failed };

  std::string capture_path;
  std::string material_path;
  Outcome outcome = Outcome::failed;
  /// The message for the user, if it failed.
  std::string error;
};

struct CatalogueFit {
  /// Those of the .trama file.
  Bytes bytes;
  /// Whether the limit on memory changed them.
  bool is_limited = false;
};

struct CatalogueRequest {
  /// A path that is given twice counts once.
  std::vector<std::string> capture_paths;
  /// It is made if need be.
  std::string folder;
  /// All that changes the result of `fit`, as text. Materials saved with other settings are stale.
  std::string settings;
  /// The limit on memory. Only a material that another limit has changed is stale.
  std::uint64_t memory_bytes = 0;
  std::function<CatalogueFit(const std::string& capture_path, const Progress&)> fit;
  /// Called once for each capture, as soon as its outcome is known. It may be empty.
  std::function<void(const CatalogueEntry&)> on_entry;
};

/// Fits, one after another, the captures whose materials are missing or stale. It goes on past one
/// that fails, and at the end throws a RequestError that names all of those. Two captures that
/// would get the same material's name are refused before any work.
void fit_catalogue(const CatalogueRequest& request, const Progress& progress = {});

/// The name of a capture's material: "wool.trama" for scans/wool.zip, and "coin.trama" for
/// coin/dirs.lp, whose own name says nothing.
std::string material_name_for(const std::string& capture_path);

}  // namespace trama
