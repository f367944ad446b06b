#include <fmt/core.h>

#include "cli/capture_options.h"
#include "cli/terminal.h"
#include "cli/values.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/core/cancellation_scope.h"
#include "trama/core/file.h"
#include "trama/export/dfmf_file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/material_source.h"

namespace trama::cli {
namespace {

struct ConvertArguments {
  std::string input;
  std::string output;
  CaptureOptions capture;
  std::string images;
  bool deep = false;
  /// These two are 0 where they were not given.
  int quality = 0;
  int components = 0;
};

std::string parse_image_format(const std::string& text) {
  const std::vector<std::string> formats{"png", "jpg", "tif", "exr", "hdr"};
  return "." + formats[parse_choice(text, formats)];
}

/// Refuses options that the output would silently ignore.
void check_usage(const ConvertArguments& arguments, const std::string& extension) {
  if (extension != ".zip" && extension != ".btf" && extension != ".npz") {
    throw UsageError(
        fmt::format("\"{}\" does not end in .zip, .btf or .btf.npz", arguments.output));
  }
  if (!arguments.images.empty() && extension != ".zip")
    throw UsageError("--images is for a .zip output");
  if (arguments.quality != 0 && arguments.images != ".jpg")
    throw UsageError("--quality is for --images jpg");
  if (arguments.components != 0 && extension != ".btf")
    throw UsageError("--components is for a .btf output");
  if (arguments.deep &&
      (extension == ".npz" || arguments.images == ".jpg" || arguments.images == ".hdr")) {
    throw UsageError("--deep is for a .btf output, and for PNG, TIFF and EXR images");
  }
}

void run(const ConvertArguments& arguments, const Progress& progress) {
  const CancellationScope scope(progress);
  const std::string extension = file_extension(arguments.output);
  check_usage(arguments, extension);
  require_writable(arguments.output);

  const MeasuredMaterialPtr material =
      is_material_file(arguments.input) ? load_material(arguments.input) : nullptr;
  // Opening is a large share of the work only if it must decode every image.
  const double opening = arguments.capture.skip_bad_images ? 0.3 : 0.01;
  const auto capture =
      material ? open_material_as_capture(material, arguments.capture)
               : open_capture(arguments.input, arguments.capture, progress.part(0, opening));
  const Progress writing = progress.part(opening, 1);
  if (extension == ".zip") {
    const ImageWriteOptions image{.deep = arguments.deep,
                                  .jpeg_quality = arguments.quality != 0 ? arguments.quality : 95};
    write_image_archive(*capture, arguments.output, {arguments.images, image}, writing);
  } else if (extension == ".npz") {
    write_npz(*capture, arguments.output, writing);
  } else {
    DfmfOptions options{.deep = arguments.deep};
    if (arguments.components != 0) options.components = arguments.components;
    write_dfmf(*capture, arguments.output, options, writing);
  }
  clear_progress_bar();
  const CaptureInfo& info = capture->info();
  fmt::print("{}: {} images of {} x {} texels, in {}\n", printable(arguments.output),
             format_count(info.shots.size()), info.width, info.height,
             format_bytes(InputFile(arguments.output).size()));
}

}  // namespace

void define_convert(Command& command) {
  auto& arguments = command.make_state<ConvertArguments>();
  command.summary = "Write a capture or a material as a zip of images, a Bonn .btf or a .btf.npz";
  command.add({"CAPTURE", "FILE",
               "A capture (archive, folder, list or container) or a .trama material",
               into(arguments.input), true});
  command.add(
      {"-o,--output", "OUT.zip|.btf|.btf.npz", "The file to write", into(arguments.output), true});
  command.add({"--images", "png|jpg|tif|exr|hdr",
               "The images of a .zip (default: png for an 8-bit sRGB capture, else exr)",
               into(arguments.images, parse_image_format)});
  command.add(
      {"--quality", "N", "JPEG quality, 1 to 100 (default: 95)", into(arguments.quality, 1, 100)});
  command.add({"--components", "N", "Components for each colour of a .btf (default: 128)",
               into(arguments.components, 1, 4096)});
  command.add_flag("--deep", "16-bit PNG and TIFF, and 32-bit floats in EXR and .btf",
                   arguments.deep);
  add_capture_options(command, arguments.capture);
  command.examples = {"trama convert UBO_WOOL256.zip -o wool.btf",
                      "trama convert carpet05.btf -o carpet.btf.npz --crop 100,100,64,64",
                      "trama convert wool.trama -o wool.zip --images jpg"};
  command.run = [&arguments](const Progress& progress) { run(arguments, progress); };
}

}  // namespace trama::cli
