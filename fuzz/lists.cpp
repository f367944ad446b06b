#include "fuzz/sample_capture.h"
#include "fuzz/targets.h"
#include "trama/capture/formats/image_list.h"
#include "trama/capture/formats/image_names.h"
#include "trama/capture/formats/photographs/vector_list.h"
#include "trama/capture/reading/conventions.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text_paths.h"

namespace trama::fuzz {
namespace {

/// A few names, all of one image of one pixel.
class FixedFiles final : public FileSet {
 public:
  std::string_view kind() const override { return "folder"; }
  std::vector<std::string> names() const override {
    return {"a.jpg", "b 2.jpg", "b 10.png", "side/a.jpg", "top/a.JPG", "top/lã.tif"};
  }
  std::vector<std::optional<std::string>> find(
      const std::vector<std::string>& names) const override {
    return std::vector<std::optional<std::string>>(names.size());
  }
  std::uint64_t size(const std::string& /*name*/) const override { return image.size(); }
  Bytes read(const std::string& /*name*/) const override { return {image.begin(), image.end()}; }
  Bytes head(const std::string& name, std::uint64_t /*count*/) const override { return read(name); }

 private:
  static constexpr std::string_view image = "#?RGBE\n\n-Y 1 +X 1\n\x80\x80\x80\x80";
};

}  // namespace

void lists(ByteView bytes) {
  comparable_name(text_of(bytes));
  const std::string text = decode_text(bytes, "list");
  if (as_utf8(text) != text) throw std::logic_error("decoded text is not UTF-8");
  angles_in_name(text.substr(0, 200));

  ImageSet set{.path = "list", .files = std::make_shared<FixedFiles>()};
  read_side_notes(text, set.conventions);
  const std::string folder = bytes.size() % 2 == 0 ? "" : "top/";
  if (const std::vector<Vec3> lights = parse_vector_list(text, "list"); !lights.empty()) {
    add_vector_images(lights, folder + "list", set, {});
  } else {
    find_listed_images(parse_image_list(text, "list", {}), folder, set, {});
  }
  const CaptureOptions options{.skip_bad_images = true};
  sample_capture(*make_capture("list", open_image_set(std::move(set), options, {}), options, {}));
}

}  // namespace trama::fuzz
