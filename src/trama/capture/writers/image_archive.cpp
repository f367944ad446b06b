// Writes a zip with an image for each photograph, named by its angles as in Bonn's UBO2003.
#include "trama/capture/files/zip_writer.h"
#include "trama/capture/formats/image_names.h"
#include "trama/capture/reading/conventions.h"
#include "trama/capture/reading/sample_kernels.h"
#include "trama/capture/shot_batches.h"
#include "trama/capture/writers/write_capture.h"
#include "trama/core/parallel.h"

namespace trama {

void write_image_archive(const Capture& capture, const std::string& path,
                         const ImageArchiveOptions& options, const Progress& progress) {
  const CaptureInfo& info = capture.info();
  const std::string extension = !options.extension.empty() ? options.extension
                                : capture.is_srgb8()       ? ".png"
                                                           : ".exr";
  ZipWriter archive(path);
  const auto write_batch = [&](const ShotBatch& batch) {
    std::vector<Bytes> files(batch.count);
    parallel_for(batch.count, [&](std::size_t i) {
      progress.throw_if_cancelled();
      Image image(info.width, info.height);
      join_planes(batch.shot(i), image.values());
      files[i] = encode_image(image, extension, options.image);
    });
    for (std::size_t i = 0; i < batch.count; ++i) {
      const Shot shot = info.shots[batch.first + i];
      archive.add(name_for_angles({info.lights[shot.light], info.views[shot.view]}) + extension,
                  files[i]);
    }
  };
  for_each_batch(capture, write_batch, progress.part(0, 1, "writing images"));

  const bool is_usual = options.image.encoding.curve == Encoding::Curve::automatic;
  const std::string notes = write_side_notes(
      info.width_mm, is_usual ? std::nullopt : std::optional(options.image.encoding));
  if (!notes.empty()) archive.add(std::string(side_file_name), bytes_of(notes));
  archive.commit();
}

}  // namespace trama
