#include <gtest/gtest.h>
#include <unistd.h>

#include "capture/captures.h"
#include "support/errors.h"
#include "support/program.h"
#include "trama/capture/files/file_set.h"

namespace trama {
namespace {

using namespace test;

template <typename T>
std::vector<T> read_numbers(const std::string& path) {
  const Bytes bytes = read_file(path);
  return ByteReader(bytes, path).read_array<T>(bytes.size() / sizeof(T));
}

/// The files of write_containers.py.
class Containers : public testing::Test {
 protected:
  void SetUp() override {
    const Outcome made = run_shell("/usr/bin/python3 " +
                                   shell_word(source_path("tests/capture/write_containers.py")) +
                                   " " + shell_word(folder.path()));
    ASSERT_EQ(made.status, 0) << made.err;
    names = files_in_folder(folder.path())->names();
    std::erase_if(names, [](const std::string& name) { return name.ends_with(".expected"); });
    ASSERT_GT(names.size(), 25U);
  }

  /// The error for a file in which `patch` replaces the bytes from `offset` on.
  std::string error_after(const std::string& name, std::size_t offset,
                          std::string_view patch) const {
    std::string content(text_of(read_file(folder / name)));
    content.replace(offset, patch.size(), patch);
    return error_of([&] { open_capture(folder.write("patched", content)); });
  }

  ScratchFolder folder;
  std::vector<std::string> names;
};

TEST_F(Containers, EveryLayoutAndColourModelDecodesAsAnotherProgramComputesIt) {
  for (const std::string& name : names) {
    const auto capture = open_capture(folder / name);
    const CaptureInfo& info = capture->info();
    EXPECT_EQ(info.lights, (std::vector<Direction>{{0, 0}, {30, 0}, {30, 120}, {30, 240}})) << name;
    EXPECT_EQ(info.views, (std::vector<Direction>{{0, 0}, {45, 90}, {45, 270}})) << name;
    EXPECT_EQ(info.width_mm, name.ends_with("npz") || contains(name, "legacy") ? 0 : 20) << name;
    const auto expected = read_numbers<float>(folder / (name + ".expected"));
    EXPECT_LT(largest_difference(all_values(*capture), expected), 5e-5) << name;

    const std::vector<std::uint32_t> texels{17, 3, 4, 5, 0};
    std::vector<float> scattered(36 * texels.size());
    capture->read_texels(texels, scattered);
    std::vector<float> block(5 * 3 * 7);
    capture->read({3, 5, 6, 7}, block);
    for (std::size_t i = 0; i < scattered.size(); ++i) {
      ASSERT_NEAR(scattered[i], expected[i / 5 * 20 + texels[i % 5]], 5e-5) << name;
    }
    for (std::size_t i = 0; i < block.size(); ++i) {
      ASSERT_NEAR(block[i], expected[(9 + i / 7) * 20 + 6 + i % 7], 5e-5) << name;
    }
  }
}

TEST_F(Containers, TruncatedFilesAreRefusedWhenOpened) {
  for (const char* name :
       {"dfmf_model_11.btf", "fmf_log_heights.btf", "pvf.btf", "bdi_sparse.btf", "bytes.btf.npz"}) {
    const std::string path = folder / name;
    for (auto size = static_cast<off_t>(InputFile(path).size()); size-- > 0;) {
      ASSERT_EQ(truncate(path.c_str(), size), 0);
      ASSERT_TRUE(error_of<FormatError>([&] { open_capture(path); }).starts_with(path))
          << name << " at " << size;
    }
  }
}

TEST_F(Containers, FalseClaimsAndUncertainModelsAreNamed) {
  using namespace std::string_view_literals;
  constexpr std::size_t views = 10 + 291;
  constexpr std::size_t width = views + 4 + 3 * (12 + 4 * 8);
  constexpr std::size_t model = width + 16;
  const std::string name = "dfmf_model_0.btf";
  EXPECT_CONTAINS(error_after(name, 5, "09"), "version of Bonn's container");
  EXPECT_CONTAINS(error_after(name, views, "\xFF\xFF\xFF\x7F"), "the number of views");
  EXPECT_CONTAINS(error_after(name, width, "\xFF\xFF\xFF\x7F"), "outside the limits");
  EXPECT_CONTAINS(error_after(name, width, "\0\x10"sv), "does not suit");
  EXPECT_CONTAINS(error_after(name, model, "\2"), "CIE Lab");
  EXPECT_CONTAINS(error_after(name, model, "\7"), "not certain");
  EXPECT_CONTAINS(error_after(name, model + 53, "\xFF\xFF"), "claims more data");
  EXPECT_CONTAINS(error_after("bdi.btf", width + 12, "\1"), "bzip");
  EXPECT_CONTAINS(error_after("xyz.big", 16, "\xFF\xFF"), "claims");
}

TEST_F(Containers, ASparseMaskCanBeReadByRows) {
  const auto black_texels = [&](bool by_rows) {
    const std::vector<float> values =
        all_values(*open_capture(folder / "bdi_sparse.btf", {.mask_by_rows = by_rows}));
    std::vector<bool> black(20);
    for (std::size_t t = 0; t < 20; ++t) black[t] = values[t] == 0;
    return black;
  };
  const std::vector<bool> by_columns = black_texels(false);
  const std::vector<bool> by_rows = black_texels(true);
  for (std::size_t t = 0; t < 20; ++t) EXPECT_EQ(by_columns[t], by_rows[t % 5 * 4 + t / 5]);
}

TEST(BonnVectors, AllDecodeToTheirExpectedValues) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::string folder = shared_path("data/bonn-vectors/");
  int count = 0;
  for (const std::string& name : files_in_folder(folder)->names()) {
    if (!name.ends_with(".btf")) continue;
    const auto capture = open_capture(folder + name);
    const std::vector<float> values = all_values(*capture);
    const auto expected = read_numbers<double>(folder + name.substr(0, name.size() - 3) + "f64");
    ASSERT_EQ(values.size(), expected.size()) << name;
    for (std::size_t i = 0; i < expected.size(); ++i) {
      const std::size_t shot = i / 45;
      // The expected values have a flagged cosine divided out. A capture's values keep it.
      const double cosine = contains(name, "_cos") && shot % 7 > 0 ? std::sqrt(0.5) : 1;
      ASSERT_NEAR(values[45 * shot + i % 3 * 15 + i % 45 / 3], expected[i] * cosine, 2e-5) << name;
    }
    ++count;
  }
  EXPECT_EQ(count, 13);
  const auto big = open_capture(folder + "v2.big", {.channels = Channels::rgb});
  EXPECT_LT(length(read_shot(*big, 2).rgb(3, 1) - Rgb{35.6875F, 15.9297F, 22.1562F}), 1e-3);
}

TEST(OpenCapture, FormatsThatItDoesNotReadAreNamed) {
  using namespace std::string_literals;
  const ScratchFolder folder;
  for (const auto& [content, name] : {std::pair{"BIG\0\0\0\0\0...."s, "BIG 3"},
                                      {"MIF FILE", "MIF"},
                                      {"\x1F\x9D\x90", "CUReT"},
                                      {"\x89HDF\r\n", "HDF5"},
                                      {"PTM_1.2\n", "PTM"},
                                      {"Rar!\x1A", "RAR"},
                                      {"<!DOCTYPE html>", "web page"},
                                      {"<Error>Access denied</Error>", "download the file again"},
                                      {"", "is empty"},
                                      {"\xFF\xD8\xFF\xE0\0\x10JFIF"s, "single image"},
                                      {"\3\1\4\1\5\0\2"s, "not a capture"}}) {
    const std::string path = folder.write("download.zip", content);
    EXPECT_CONTAINS(error_of<FormatError>([&] { open_capture(path); }), name);
  }
  folder.write("oxrti/manifest.json", "{}");
  EXPECT_CONTAINS(error_of([&] { open_capture(folder / "oxrti"); }), "oxrti file");
}

}  // namespace
}  // namespace trama
