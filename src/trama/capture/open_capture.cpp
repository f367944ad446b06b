// Recognises a capture's format by its first bytes, and says what to do with those that trama does
// not read.
#include "trama/capture/open_capture.h"

#include <fmt/core.h>

#include "trama/capture/formats/formats.h"
#include "trama/capture/formats/image_names.h"
#include "trama/core/error.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text.h"
#include "trama/core/text/text_paths.h"

namespace trama {
namespace {

using namespace std::string_view_literals;

/// A format that is recognised, but not read.
struct Foreign {
  std::string_view magic;
  const char* what;
  const char* remedy;
};

constexpr const char* unpack = "Unpack it, and give trama what is inside";
constexpr const char* export_images =
    "Export its images with the tool that made it, and list them in a CSV file";
constexpr const char* use_photographs = "Give trama the photographs and their .lp file";

constexpr std::array<Foreign, 14> foreign_formats{{
    {"BIG\0\0\0\0\0"sv, "a BIG 3 file",
     "Use the BIG 2 file, or the folder of images, of the same material"},
    {"MIF FILE", "a MIF file", export_images},
    {"\x1F\x9D", "a Unix-compressed (.Z) file, as CUReT's are",
     "Unpack and rectify the photographs, and list them in a CSV file"},
    {"\x89HDF", "an HDF5 file, as AxF materials and NeuMIP's data sets are", export_images},
    {"PTM_1.", "a polynomial texture map (PTM)", use_photographs},
    {"#HSH", "an RTI file of fitted coefficients", use_photographs},
    {"\x93NUMPY", "a bare NumPy array", "Save images and angles together with numpy.savez"},
    {"\x1F\x8B", "a gzip archive", unpack},
    {"7z\xBC\xAF", "a 7-Zip archive", unpack},
    {"Rar!", "a RAR archive", unpack},
    {"\xFD"
     "7zXZ",
     "an xz archive", unpack},
    {"BZh9", "a bzip2 archive", unpack},
    {"\xD0\xCF\x11\xE0", "an Excel workbook or another Office file", "Save the table as CSV"},
    {"version https://git-lfs", "a Git LFS pointer", "Fetch the real file with `git lfs pull`"},
}};

void refuse_foreign(const std::string& path, ByteView head) {
  for (const Foreign& format : foreign_formats) {
    if (!text_of(head).starts_with(format.magic)) continue;
    throw FormatError(path, fmt::format("is {}, which trama does not read", format.what),
                      format.remedy);
  }
  if (head.empty()) throw FormatError(path, "is empty", "Copy or download it again");
  if (head.size() > 262 && text_of(head).substr(257).starts_with("ustar")) {
    throw FormatError(path, "is a tar archive, which trama does not read", unpack);
  }
  const std::string start = lower_case(trim(text_of(head)).substr(0, 14));
  if (start.starts_with("<!doctype html") || start.starts_with("<html")) {
    throw FormatError(path, "is a web page, not a capture", "Download the file itself again");
  }
}

formats::Source open_archive(const std::string& path, const CaptureOptions& options,
                             const Progress& progress) {
  auto archive = std::make_unique<const ZipReader>(path);
  if (formats::is_npz(*archive)) return formats::open_npz(std::move(archive), progress);
  for (const ZipReader::Member& member : archive->members()) {
    if (member.name == "xl/workbook.xml") {
      throw FormatError(path, "is an Excel workbook, which trama does not read",
                        "Save the table as CSV");
    }
  }
  return formats::open_image_files(path, files_in_archive(std::move(archive)), options, progress);
}

bool is_text(ByteView head) {
  try {
    const std::string text = decode_text(head, "");
    return std::ranges::none_of(text, [](char letter) { return letter > 0 && letter < '\t'; });
  } catch (const FormatError&) {
    return false;
  }
}

/// Text is taken for a list. Under the name of an archive or a container, it is more likely what a
/// server said instead of sending the file.
formats::Source open_text(const std::string& path, const CaptureOptions& options,
                          const Progress& progress) {
  try {
    return formats::open_image_list(path, options, progress);
  } catch (const FormatError&) {
    if (!has_container_extension(path)) throw;
    throw FormatError(path, "is text, not the capture that its name promises",
                      "Read what it says, and download the file again");
  }
}

formats::Source open_source(const std::string& path, const CaptureOptions& options,
                            const Progress& progress) {
  if (is_folder(path))
    return formats::open_image_files(path, files_in_folder(path), options, progress);
  const Bytes head = InputFile(path).head(512);
  const std::string_view start = text_of(head);
  if (start.starts_with("PK\3\4") || start.starts_with("PK\5\6") || start.starts_with("PK\7\b")) {
    return open_archive(path, options, progress);
  }
  if (formats::is_bonn_container(head))
    return formats::open_bonn_container(path, options, progress);
  if (formats::is_big(head)) return formats::open_big(path);
  refuse_foreign(path, head);
  const bool is_named_as_list = file_extension(path) == ".lp" || file_extension(path) == ".csv";
  if (is_named_as_list || is_text(head)) return open_text(path, options, progress);
  if (has_image_signature(head)) {
    throw FormatError(path, "is a single image, not a capture",
                      "Name its folder, or the .lp or CSV file that lists it");
  }
  throw FormatError(
      path, "is not a capture in a format that trama knows",
      "Give a zip or folder of images, an .lp or CSV list, or a .btf, .big or .btf.npz file");
}

}  // namespace

std::shared_ptr<const Capture> open_capture(const std::string& path, const CaptureOptions& options,
                                            const Progress& progress) {
  return make_capture(path, open_source(path, options, progress.part(0, 0.3)), options,
                      progress.part(0.3, 1));
}

}  // namespace trama
