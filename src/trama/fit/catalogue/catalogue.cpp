// Processes that share a folder need no server: each material has a lock file, which is held while
// it is checked and fitted. Where the file system has no locks, two processes may do the same work,
// and the material is whole all the same.
#include "trama/fit/catalogue/catalogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>
#include <thread>

#include "trama/core/error.h"
#include "trama/core/file.h"
#include "trama/core/platform/file_handle.h"
#include "trama/core/text/text_paths.h"
#include "trama/fit/catalogue/fingerprint.h"

namespace trama {
namespace {

namespace fs = std::filesystem;
using Outcome = CatalogueEntry::Outcome;

/// How often a held lock is tried again. It is also how long a cancellation can go unnoticed.
constexpr std::chrono::milliseconds lock_retry_interval{100};

/// An entry for each distinct capture, in the order of the request.
std::vector<CatalogueEntry> plan_entries(const CatalogueRequest& request) {
  const std::string prefix = request.folder + (request.folder.ends_with('/') ? "" : "/");
  std::vector<CatalogueEntry> entries;
  std::map<std::string, std::string> capture_of_material;
  for (const std::string& capture : request.capture_paths) {
    const std::string material = prefix + material_name_for(capture);
    const auto [known, is_new] = capture_of_material.emplace(material, capture);
    if (is_new) entries.push_back({capture, material});
    if (known->second == capture) continue;
    throw RequestError(
        material, fmt::format("both {} and {} would be fitted into it", known->second, capture),
        "Rename one, or fit them into different folders");
  }
  return entries;
}

platform::FileLock try_lock(const std::string& material_path) {
  const std::string path = hidden_beside(material_path, ".lock");
  try {
    return platform::FileLock(path);
  } catch (const std::system_error&) {
    throw FileError(path, "cannot be written", "Choose a folder that you may write to");
  }
}

/// Fits the capture unless its material is up to date, and notes the outcome in `entry`.
void update(CatalogueEntry& entry, const CatalogueRequest& request, const Progress& progress) {
  try {
    const std::string fingerprint = capture_fingerprint(entry.capture_path, request.settings);
    const std::string limited = fmt::format("{} in {} bytes", fingerprint, request.memory_bytes);
    if (is_up_to_date(entry.material_path, fingerprint) ||
        is_up_to_date(entry.material_path, limited)) {
      entry.outcome = Outcome::up_to_date;
      return;
    }
    const CatalogueFit fitted = request.fit(entry.capture_path, progress);
    save_with_fingerprint(entry.material_path, fitted.bytes,
                          fitted.is_limited ? limited : fingerprint);
    entry.outcome = Outcome::fitted;
  } catch (const Cancelled&) {
    throw;
  } catch (const Error& error) {
    entry.error = error.what();
  } catch (const std::bad_alloc&) {
    entry.error = entry.capture_path + ": out of memory. Give a lower --memory.";
  }
}

}  // namespace

void fit_catalogue(const CatalogueRequest& request, const Progress& progress) {
  std::vector<CatalogueEntry> entries = plan_entries(request);
  if (entries.empty()) return;
  make_folder(request.folder);
  require_writable(entries.front().material_path);

  double done = 0;
  std::vector<std::string> failed;
  const auto next_share = [&] {
    return progress.part(done / entries.size(), (done + 1) / entries.size());
  };
  const auto try_update = [&](CatalogueEntry& entry) {
    const platform::FileLock lock = try_lock(entry.material_path);
    if (!lock.is_held()) return false;
    update(entry, request, next_share());
    ++done;
    if (entry.outcome == Outcome::failed) failed.push_back(entry.capture_path);
    if (request.on_entry) request.on_entry(entry);
    return true;
  };

  // What other processes are fitting is passed over at first, and waited for at the end.
  std::vector<CatalogueEntry> busy;
  for (CatalogueEntry& entry : entries) {
    if (!try_update(entry)) busy.push_back(entry);
  }
  for (CatalogueEntry& entry : busy) {
    while (!try_update(entry)) {
      next_share().part(0, 0, "waiting for another process").report(0);
      std::this_thread::sleep_for(lock_retry_interval);
    }
  }
  if (failed.empty()) return;
  throw RequestError("",
                     fmt::format("{} of {} captures failed: {}", failed.size(), entries.size(),
                                 fmt::join(failed, ", ")),
                     "Mend them as the messages above say, and run the same command again");
}

std::string material_name_for(const std::string& capture_path) {
  std::error_code unreadable;
  const fs::path path = fs::absolute(capture_path, unreadable).lexically_normal();
  if (is_folder(path)) return file_name(path) + ".trama";
  fs::path stem = path.stem();
  if (file_extension(stem) == ".btf") stem = stem.stem();
  constexpr std::array generic{"dirs", "lights", "directions", "angles", "list"};
  const bool says_nothing =
      has_list_extension(path) && std::ranges::count(generic, stem.string()) > 0;
  return (says_nothing ? file_name(path.parent_path()) : stem.string()) + ".trama";
}

}  // namespace trama
