#include <gtest/gtest.h>

#include "measured/samples.h"
#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"
#include "trama/material/edits/editing.h"
#include "trama/material/relief/relief_material.h"
#include "trama/material/spmm/lobe_edits.h"

namespace trama {
namespace {

using test::error_of;
using test::glossy_bumps;
using test::largest_srgb_difference;
using test::mean_color;
using test::quick_fit;

MeasuredMaterialPtr edited(const MeasuredMaterialPtr& material,
                           const std::vector<std::string>& texts) {
  std::vector<Edit> edits(texts.size());
  std::ranges::transform(texts, edits.begin(),
                         [](const std::string& text) { return load_edit(text); });
  return decode_material(encode_material(*add_edits(material, edits)), "edited.trama");
}

Rgb highlight(const MeasuredMaterial& material) {
  return mean_color(slice(material, {25, 0}, {25, 180}));
}
Rgb matte(const MeasuredMaterial& material) {
  return mean_color(slice(material, {50, 30}, {50, 30}));
}

class AnyModel : public testing::TestWithParam<std::string> {};
INSTANTIATE_TEST_SUITE_P(Edits, AnyModel, testing::Values("spmm", "pyramid", "relief"),
                         [](const auto& model) { return model.param; });

TEST_P(AnyModel, BlueRecolouredRedIsRedFromEveryDirectionAndItsHighlightsStayWhite) {
  const auto blue = fit(glossy_bumps(12, 12), quick_fit(GetParam()));
  const auto red = edited(blue, {"recolor=#b83434"});
  EXPECT_LT(length(lab_from_rgb(material_color(*red)) - lab_from_rgb(*parse_color("b83434"))), 2);
  for (const Direction light : test::few_directions()) {
    for (const Direction view : {Direction{0, 0}, {40, 100}, {80, 250}}) {
      const Image image = slice(*red, light, view);
      for (std::size_t i = 0; i < image.values().size(); i += 3) {
        ASSERT_GE(image.values()[i], image.values()[i + 2]);
        ASSERT_NEAR(image.values()[i + 1], image.values()[i + 2], 0.005);
      }
    }
  }
  const Rgb gloss = highlight(*red) - matte(*red) * (std::cos(radians(25)) / std::cos(radians(50)));
  EXPECT_GT(gloss.z, 0.7 * highlight(*blue).x);
  EXPECT_GT(gloss.z, 0.55 * gloss.x);
}

TEST_P(AnyModel, GreyCanBeDyedToo) {
  const auto green = edited(fit(glossy_bumps(8, 8, grey(0.05F)), quick_fit(GetParam())),
                            {"recolour=lab(55,-20,20)"});
  EXPECT_LT(length(lab_from_rgb(material_color(*green)) - Vec3{55, -20, 20}), 2);
  EXPECT_GT(highlight(*green).z, 0.4 * highlight(*green).y);
}

TEST_P(AnyModel, ColourEditsHaveTheirClosedForms) {
  const auto material = fit(glossy_bumps(8, 8), quick_fit(GetParam()));
  const Rgb c = matte(*material);
  const auto after = [&](const char* text) { return matte(*edited(material, {text})); };
  EXPECT_LT(length(after("brightness=0.5") - c * 0.5F), 1e-5);
  EXPECT_LT(length(after("saturation=0") - grey(luminance(c))), 1e-5);
  EXPECT_LT(length(after("hue=120") - Rgb{c.z, c.x, c.y}), 1e-5);
  EXPECT_LT(length(after("swap-channels=BGR") - Rgb{c.z, c.y, c.x}), 1e-5);
}

TEST_P(AnyModel, UndoingEveryEditGivesTheFittedBytesBack) {
  const auto material = fit(glossy_bumps(16, 16), quick_fit(GetParam()));
  const auto changed = edited(material, {"hue=40", "seamless", "size-mm=80"});
  EXPECT_EQ(changed->info().width_mm, 80);
  EXPECT_EQ(edits_of(*changed).size(), 3U);
  EXPECT_TRUE(encode_material(*with_edits(changed, {})) == encode_material(*material));
}

TEST_P(AnyModel, ASeamlessTileStepsNoMoreAtItsEdgesThanWithin) {
  const FunctionCapture stripes(full_grid_info("stripes", 40, 40, test::few_directions(), {{0, 0}}),
                                [](int x, int y, Vec3 light, Vec3) {
                                  return grey(light.z * (0.3F + 0.12F * std::sin(2 * pi * x / 17) +
                                                         0.12F * std::sin(2 * pi * y / 15)));
                                });
  const auto largest_step = [](const MeasuredMaterial& material) {
    const Image image = slice(material, {}, {});
    float largest = 0;
    for (int y = 0; y < image.height(); ++y) {
      for (int x = 0; x < image.width(); ++x) {
        largest =
            std::max({largest, std::abs(image.at(x, y) - image.at((x + 1) % image.width(), y)),
                      std::abs(image.at(x, y) - image.at(x, (y + 1) % image.height()))});
      }
    }
    return largest;
  };
  const auto material = fit(stripes, quick_fit(GetParam()));
  const auto seamless = edited(material, {"seamless"});
  EXPECT_GT(largest_step(*material), 0.1);
  EXPECT_LT(largest_step(*seamless), 0.06);  // the stripes' own slope is 0.05
  EXPECT_EQ(seamless->info().width, 34);
  EXPECT_EQ(seamless->info().height, 30);
}

TEST(GlossEdits, RemovingTheGlossLeavesTheMatteColour) {
  for (const char* model : {"spmm", "relief"}) {
    const auto material = fit(glossy_bumps(12, 12), quick_fit(model));
    const auto dull = edited(material, {"gloss=0"});
    EXPECT_LT(highlight(*dull).x, 0.15 * highlight(*material).x) << model;
    EXPECT_NEAR(matte(*dull).z / matte(*material).z, 1, 0.05) << model;
    EXPECT_LT(highlight(*edited(material, {"roughness=2"})).x, 0.75 * highlight(*material).x)
        << model;
  }
}

TEST(LobeEdits, DoublingEveryLobeDoublesTheResidualToo) {
  const auto material = fit(glossy_bumps(12, 12), quick_fit("spmm"));
  Image doubled = slice(*material, {60, 10}, {30, 170});
  for (float& value : doubled.values()) value *= 2;
  EXPECT_LT(
      largest_srgb_difference(slice(*edited(material, {"weight=2"}), {60, 10}, {30, 170}), doubled),
      0.01);
}

TEST(LobeEdits, AClusterEditTouchesOnlyThatCluster) {
  const auto material = fit(glossy_bumps(12, 12), quick_fit("spmm"));
  const Mixture& mixture = material->model_if<SpmmMaterial>()->data()->mixture;
  const Image before = slice(*material, {30, 0}, {});
  const Image after = slice(*edited(material, {"weight=0.5@cluster:2"}), {30, 0}, {});
  for (int i = 0; i < 144; ++i) {
    EXPECT_NEAR(after.values()[3 * i + 2] / before.values()[3 * i + 2],
                mixture.texel(i)[record::cluster] == 1 ? 0.5 : 1, 0.01);
  }
}

TEST(LobeEdits, TiltingMovesTheHighlightByTwiceTheAngle) {
  const auto tilted = edited(fit(glossy_bumps(12, 12), quick_fit("spmm")), {"tilt=15,90@glossy"});
  const auto seen = [&](Direction view) {
    return mean_color(slice(*tilted, {0, 0}, view, {.components = 0})).x;
  };
  EXPECT_GT(seen({30, 90}), 1.5 * seen({0, 0}));
  EXPECT_GT(seen({30, 90}), 1.5 * seen({60, 90}));
}

TEST(LobeEdits, GoldHighlightsSurviveAnEarlierRecolouring) {
  const auto material = edited(fit(glossy_bumps(12, 12), quick_fit("spmm")),
                               {"recolor=#103010", "color=#ffc040@glossy"});
  const Rgb gold = highlight(*material);
  EXPECT_GT(gold.x, 1.3 * gold.y);
  EXPECT_GT(gold.y, 4 * gold.z);
  EXPECT_GT(matte(*material).y, 2 * matte(*material).x);
}

TEST(LobeEdits, SharesSumToOneAndFollowTheEdits) {
  const auto dull = edited(fit(glossy_bumps(8, 8), quick_fit("spmm")), {"gloss=0"});
  float total = 0;
  for (const LobeShare& share : lobe_shares(*dull->model_if<SpmmMaterial>())) {
    total += share.glossy ? -share.energy : share.energy;
  }
  EXPECT_NEAR(total, 1, 1e-4);
}

TEST(ReliefEdits, TheMaterialKeepsTheFilesThatItsEditsTook) {
  const auto geometry_of = [](const MeasuredMaterialPtr& material) {
    return material->model_if<ReliefMaterial>()->data().geometry;
  };
  const auto bumps = fit(glossy_bumps(12, 12), quick_fit("relief"));
  const FunctionCapture plain(glossy_bumps(12, 12).info(), [](int, int, Vec3 light, Vec3) {
    return Rgb{0.5F, 0.1F, 0.1F} * light.z;
  });
  Bytes borrowed;
  Bytes leaning;
  {
    const test::ScratchFolder folder;
    save_material(folder / "bumps.trama", *bumps);
    Image normals(4, 4);
    for (int i = 0; i < 16; ++i) normals.set_rgb(i % 4, i / 4, {0.5F, 0.8F, 0.9F});
    write_image(folder / "normals.png", normals, {.encoding = linear_encoding, .deep = true});
    borrowed = encode_material(*edited(fit(plain, quick_fit("relief")),
                                       {"geometry=" + folder / "bumps.trama", "depth=-1"}));
    leaning = encode_material(*edited(bumps, {"normal-map=" + folder / "normals.png"}));
  }
  const auto inverted = decode_material(borrowed, "a");
  EXPECT_NEAR(geometry_of(inverted).normals.at(1, 3), -geometry_of(bumps).normals.at(1, 3), 0.02);
  EXPECT_GT(std::abs(geometry_of(bumps).normals.at(1, 3)), 0.05);
  EXPECT_GT(matte(*inverted).x, 4 * matte(*inverted).z);
  EXPECT_NEAR(geometry_of(decode_material(leaning, "a")).normals.at(3, 3, 1), 0.6, 0.01);
}

TEST(Edits, OneThatDoesNotSuitIsRefusedWithWhatWould) {
  const auto pyramid = fit(glossy_bumps(4, 4), quick_fit("pyramid"));
  EXPECT_CONTAINS(error_of<RequestError>([&] { edited(pyramid, {"gloss=0"}); }),
                  "--model spmm or relief");
  const auto mixture = fit(glossy_bumps(4, 4), quick_fit("spmm"));
  EXPECT_CONTAINS(error_of<RequestError>([&] { edited(mixture, {"depth=2"}); }), "--model relief");
  EXPECT_CONTAINS(error_of<RequestError>([&] { edited(mixture, {"weight=2@lobe:99"}); }),
                  "no lobe 99");
}

TEST(Edits, TextReadsBackAndMistakesAreNamed) {
  for (const char* text : {"recolor=#c0392b", "seamless", "swap-channels=gbr",
                           "tilt=10,-45.5@glossy+lobe:1,2+cluster:3", "height-map=a@b c.png"}) {
    EXPECT_EQ(to_text(parse_edit(text)), text);
  }
  EXPECT_EQ(parse_edit(" Recolour = lab(50, 10, 10) "),
            parse_edit(to_text(parse_edit("recolor=lab(50,10,10)"))));
  EXPECT_EQ(parse_edit("hue 1,5").value.x, 1.5F);
  for (const char* bad : {"", "hue", "hue=nan", "brightness=0", "seamless=1", "hue=3@glossy",
                          "weight=1@lobe:0", "weight=1@shiny", "tilt=80,0"}) {
    EXPECT_THROW(parse_edit(bad), RequestError) << bad;
  }
}

}  // namespace
}  // namespace trama
