// What can be told of a page without a browser.
#include <fmt/core.h>

#include "pages.h"
#include "support/errors.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/render/pack/packed_material.h"

namespace trama::test {
namespace {

constexpr std::array models{"spmm", "pyramid", "relief"};

std::string cloth(const std::string& model) {
  fitted(model);
  return fmt::format(
      "object = [{{ shape = 'plane', material = 'cloth' }}]\nmaterials.cloth.file = '{}.trama'\n",
      model);
}

std::size_t count_of(const std::string& text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string::npos; ++at) ++count;
  return count;
}

TEST(Page, IsWithinItsSizeLimitAndColourwaysAddLittle) {
  for (const std::string model : models) {
    const std::size_t file = encode_material(*fitted(model)).size();
    std::string scene = cloth(model);
    const std::size_t alone = encode_page(looks_of(scene, "ambient_occlusion = false")).size();
    for (int i = 1; i <= 10; ++i)
      scene += fmt::format("[[colourway]]\nname = '{0}'\nedits.cloth = ['hue={0}0']\n", i);
    const std::size_t with_colourways =
        encode_page(looks_of(scene, "ambient_occlusion = false")).size();
    EXPECT_LE(encode_page(looks_of(scene)).size(), 1.5 * file + 300'000) << model;
    EXPECT_LE(with_colourways - alone, 10 * 300) << model;
  }
}

TEST(Page, NamesCannotEndAnElement) {
  const std::string page = encode_page(
      looks_of("object = [{ shape = 'plane' }]\ncolourway = [{ name = '</script><b>' }]"),
      {"</title>\"><b>{{data}}"});
  EXPECT_EQ(count_of(page, "<b>"), 0);
  EXPECT_EQ(count_of(page, "</script"), 2);
  EXPECT_EQ(count_of(page, "</title"), 1);
  EXPECT_CONTAINS(page, "{{data}}");
}

TEST(Page, WarnsOnceOfEachThingThatItCannotDraw) {
  std::string warnings;
  const Progress progress({.on_warning = [&](std::string_view message) { warnings += message; }});
  encode_page(looks_of(R"(
    object = [{ shape = "cushion", material = { roughness = 0, metalness = 1 } }]
    animation.turntable = 1
    colourway = [{ name = "Again" }]
  )",
                       "path_tracing = true"),
              {}, progress);
  for (const char* word : {"mirrors", "animation", "paths"})
    EXPECT_EQ(count_of(warnings, word), 1) << warnings;

  warnings.clear();
  encode_page(looks_of(cloth("pyramid")), {}, progress);
  EXPECT_EQ(warnings, "");
}

TEST(Page, NeedsALookToShow) { EXPECT_THROW(encode_page({}), RequestError); }

TEST(Page, IsWhatExportWritesForAnHtmlName) {
  fitted("pyramid");
  const std::string path = page_folder() / "Blue knit.HTML";
  const Outcome outcome = run_trama({"export", page_folder() / "pyramid.trama", "-o", path,
                                     "--resolution", "32x32", "--ao", "off"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_CONTAINS(std::string(text_of(read_file(path))), "<title>Blue knit</title>");
}

TEST(MaterialPacker, AColourEditChangesOnlyTheParameters) {
  for (const std::string model : models) {
    const MeasuredMaterialPtr material = fitted(model);
    MaterialPacker packer;
    const PackedMaterial before = packer.pack(material);
    const PackedMaterial after =
        packer.pack(with_edits(material, {load_edit("hue=90"), load_edit("seamless")}));
    EXPECT_TRUE(after.texels == before.texels && after.pairs == before.pairs &&
                after.grids == before.grids)
        << model;
    EXPECT_NE(after.parameters, before.parameters) << model;
  }
}

TEST(MaterialPacker, AReliefKeepsItsTexelsAndHeightsUnderMoreGloss) {
  const MeasuredMaterialPtr material = fitted("relief");
  MaterialPacker packer;
  const PackedMaterial before = packer.pack(material);
  const PackedMaterial after = packer.pack(with_edits(material, {load_edit("gloss=2")}));
  EXPECT_TRUE(after.texels == before.texels && after.grids == before.grids);
}

}  // namespace
}  // namespace trama::test
