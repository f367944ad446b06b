#include "trama/scene/scene_file.h"

#include "scene/helpers.h"
#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/core/random.h"
#include "trama/core/text/charset.h"

namespace trama::test {
namespace {

const std::string ball = "[[object]]\nshape = \"sphere\"\n";

class SceneFile : public ::testing::Test {
 protected:
  SceneFile() {
    for (const char* name : {"shoe.obj", "wool.trama", "maps/new logo.png", "sky.hdr"})
      folder_.write(name, "x");
  }
  SceneDescription read(const std::string& text) {
    return read_scene_file(folder_.write("s.toml", text));
  }
  std::string error(const std::string& text) {
    return error_of([&] { read(text); });
  }
  /// Every key of the first version, which must always be read.
  SceneDescription read_version_1() {
    return read(std::string(text_of(read_file(source_path("tests/scene/version-1.toml")))));
  }

  ScratchFolder folder_;
};

TEST_F(SceneFile, Version1KeepsItsMeaning) {
  const SceneDescription scene = read_version_1();
  EXPECT_EQ(scene.objects[0].model, folder_ / "shoe.obj");
  EXPECT_TRUE(is_near(scene.objects[0].scale, grey(0.001F)));
  EXPECT_EQ(scene.objects[1].shape, Shape::cushion);
  EXPECT_EQ(scene.assignments[0].parts, "island:0,island:3,mesh:lace*");
  EXPECT_FLOAT_EQ(scene.assignments[0].tiling.size, 0.04F);
  EXPECT_EQ(scene.assignments[0].tiling.shape, Mapping::Shape::cylinder);
  EXPECT_EQ(scene.textures.at("logo").wrap_v, Wrap::mirror);
  EXPECT_EQ(scene.textures.at("veins").kind, TextureDescription::Kind::marble);
  EXPECT_TRUE(is_near(scene.materials.at("rubber").plain.color.constant, {1, 0, 0}));
  EXPECT_EQ(scene.textures.at(scene.materials.at("rubber").bump->texture).kind,
            TextureDescription::Kind::dots);
  EXPECT_EQ(scene.materials.at(scene.floor.material).file, folder_ / "wool.trama");
  EXPECT_EQ(scene.lights[1].light.outer_angle_deg, 40);
  EXPECT_EQ(scene.colourways[0].assignments[0].material, "rubber");
  EXPECT_EQ(scene.settings.shadows, SceneSettings::Shadows::maps);
  EXPECT_EQ(scene.animation.frames, 48);
}

TEST_F(SceneFile, SavedSceneReadsBackEqual) {
  const SceneDescription scene = read_version_1();
  save_scene_file(folder_ / "again.toml", scene);
  EXPECT_TRUE(read_scene_file(folder_ / "again.toml") == scene)
      << read_text(folder_ / "again.toml");
}

TEST_F(SceneFile, AnyNamesAndNumbersSurviveSaving) {
  Random random(5);
  const std::vector<std::string> pieces{"a", "\"", "\\",     "\n", ".png", "#",      "1,5",
                                        ";", "'",  "\u201C", "]",  " ",    "\u00E9", "</b>"};
  for (int round = 0; round < 100; ++round) {
    std::string name;
    for (int i = 0; i < 4; ++i) name += pieces[random.below(pieces.size())];
    const auto any = [&] {
      return std::ldexp(random.uniform(), static_cast<int>(random.below(50)) - 30);
    };
    const SceneDescription scene{
        .objects = {{.name = name, .material = name, .position = {any(), -any(), 0}}},
        .textures = {{name, {.kind = TextureDescription::Kind::checker}}},
        .materials = {{name,
                       {.plain = {.color = Rgb{any(), any(), any()}, .roughness = Input(name)}}}},
        .lights = {{}},
        .colourways = {{name}}};
    const std::string text = format_scene(scene, "s.toml");
    ASSERT_TRUE(parse_scene(text, "s.toml") == scene) << text;
  }
}

TEST_F(SceneFile, SavedFolderCanMove) {
  make_folder(folder_ / "scenes");
  save_scene_file(folder_ / "scenes/a.toml", open_scene(folder_ / "shoe.obj"));
  EXPECT_EQ(read_text(folder_ / "scenes/a.toml"),
            "version = 1\n\n[[object]]\nmodel = \"../shoe.obj\"\n");
}

TEST_F(SceneFile, DefaultsOfEveryKindAreLeftOut) {
  const std::string text = "version = 1\n\n" + ball + R"(
[textures.both]
type = "mix"

[textures.veins]
type = "marble"

[materials.patched]
under = "wool"
over = "wool"

[materials.wool]
file = "wool.trama"

[[light]]
type = "spot"
position = [0, 1, 0]

[[light]]
type = "directional"
direction = [0, -1, 0]
)";
  EXPECT_EQ(format_scene(read(text), folder_ / "s.toml"), text);
}

TEST_F(SceneFile, ShiftJisIsNamedWhereItIsTheCause) {
  // Two kanji, of which the first ends in the byte of a backslash.
  const std::string cover = "\x95\x5C\x8E\x86";
  const std::string value = " = \"" + cover + "\"\n";
  for (const std::string& start : {ball + "name", ball + "material"}) {
    const std::string message = error(start + value);
    EXPECT_CONTAINS(message, "s.toml:3:");
    EXPECT_CONTAINS(message, "Shift-JIS");
  }
  EXPECT_CONTAINS(error("[[object]]\nmodel = \"\x82\xAD\x82\xC2.obj\"\n"), "Shift-JIS");
  EXPECT_EQ(error(ball + "# " + cover + "\n"), "no error");
  EXPECT_CONTAINS(error(ball + "scal = 2 # " + cover + "\n"), "The nearest is \"scale\"");
  EXPECT_CONTAINS(error("[[object]]\nmodel = \"\xE9l\xE9ment.obj\"\n"), "there is no file");
}

TEST_F(SceneFile, AsPeopleSaveAndTypeItGivesTheCleanResult) {
  const std::string camera = "[camera]\nfov = 39.6\nposition = [0.5, -1, 2.25]\n";
  const std::string object = "[[object]]\nmodel = \"shoe.obj\"\nmaterial = \"maps/new logo.png\"\n";
  const auto essence = [](const SceneDescription& scene) {
    return std::tuple(scene.camera, scene.objects[0].model, scene.textures.begin()->second);
  };
  const auto clean = essence(read(object + camera));
  std::string windows = "\xFF\xFE";
  for (const char c : object + camera)
    windows += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, '\0'};
  const std::vector<std::string> variants{
      windows,
      "\xEF\xBB\xBF" + object + camera,
      "My shoe, spring\n\n" + object + "\n\n" + camera,
      object + "[camera]\n\tfov\t=\t39,6;\nposition = [0,5; \u22121;\u00A02,25]",
      "camera = {fov = 39,6, position = [0.5,-1,2.25]}\n" + object,
      "[object]\nmodel = \u201CSHOE.OBJ\u201D\nmaterial = \"Maps\\new logo.png\"\n" + camera,
      "[[object]]\nmodel = 'C:\\Users\\me\\shoe.obj'\nmaterial = \"C:\\Users\\me\\maps\\new "
      "logo.png\"\n" +
          camera,
  };
  for (const std::string& text : variants) {
    EXPECT_TRUE(essence(read(text)) == clean) << text;
  }
}

TEST_F(SceneFile, MistypedKeyGetsItsPlaceAndTheNearestKey) {
  EXPECT_CONTAINS(
      error(ball + "[[light]]\n  postion = [0, 1, 0]\n"),
      "s.toml:4:3: \"postion\" is not a key of this [light]. The nearest is \"position\"");
  EXPECT_CONTAINS(error(ball + "[camrea]\n"),
                  "s.toml:3:2: \"camrea\" is not a key of a scene file. The nearest is \"camera\"");
  EXPECT_CONTAINS(error(ball + "material = {colour = 1}\n"), "The nearest is \"color\"");
  EXPECT_CONTAINS(error(ball + "[materials.a]\nfiel = \"wool.trama\"\n"),
                  "The nearest is \"file\"");
  EXPECT_CONTAINS(error(ball + "[textures.a]\ntyp = \"marble\"\n"), "The nearest is \"type\"");
}

TEST_F(SceneFile, WrongValueGetsItsPlaceAndCause) {
  EXPECT_CONTAINS(error(ball + "position = [0,5, 1,0, 2,0]\n"),
                  "s.toml:3:12: `position` is a list of 6");
  EXPECT_CONTAINS(error(ball + "position = [0,5, 1,0, 2,0]\n"), "decimal commas");
  EXPECT_CONTAINS(error(ball + "scale = nan\n"), "s.toml:3:9");
  EXPECT_CONTAINS(error(ball + "[camera]\nfov = 200\n"), "s.toml:4:7: `fov` is 200");
  EXPECT_CONTAINS(error("[[object]]\nshape = \"sfere\"\n"), "The nearest is \"sphere\"");
  EXPECT_CONTAINS(error(ball + "material = \"wol\"\n[materials.wool]\n[materials.silk]\n"),
                  "The nearest is \"wool\"");
  EXPECT_CONTAINS(error("[[object]]\nmodel = \"boot.obj\"\n"),
                  "s.toml:2:9: there is no file \"boot.obj\"");
  EXPECT_CONTAINS(error(ball + "name = \"open\n"), "s.toml:3:");
  EXPECT_CONTAINS(error(ball + "[[light]]\n"), "s.toml:3:1: the light has no `position`");
  EXPECT_CONTAINS(error(ball + "[render]\ndisplacement_triangles = 60000000\n"),
                  "limits of 1 and 50000000");
  EXPECT_CONTAINS(error(ball + "material = {file = \"wool.trama\", edits = [\"glos=1\"]}"),
                  "s.toml:3:43: \"glos=1\"");
  EXPECT_CONTAINS(error("version = 2\nnew_key = 1\n"), "Update trama");
  EXPECT_CONTAINS(error(""), "no object");
}

TEST_F(SceneFile, CyclesAreRefused) {
  EXPECT_CONTAINS(error(ball + "[textures.a]\ntype = \"mix\"\nfirst = \"b\"\n[textures.b]\ntype = "
                               "\"product\"\nsecond = \"a\"\n"),
                  "s.toml:3:1: the textures form a cycle: \"a\" -> \"b\" -> \"a\"");
  EXPECT_CONTAINS(error(ball + "[materials.m]\nunder = \"m\"\nover = \"#fff\"\n"),
                  "the materials form a cycle");
}

TEST_F(SceneFile, NestingPastTheLimitIsRefused) {
  std::string chain = ball + "[textures.t0]\ntype = \"dots\"\n";
  std::string dotted = "a";
  for (int i = 1; i < 70; ++i) {
    chain += "[textures.t" + std::to_string(i) + "]\ntype = \"mix\"\nfirst = \"t" +
             std::to_string(i - 1) + "\"\n";
  }
  for (int i = 0; i < 100'000; ++i) dotted += ".a";
  EXPECT_CONTAINS(error(chain), "nested more than 64 deep");
  EXPECT_CONTAINS(error(dotted + " = 1\n"), "nested more than 64 deep");
  EXPECT_CONTAINS(error("a = " + std::string(100'000, '[')), "nested");
}

TEST_F(SceneFile, EveryPrefixLoadsOrIsRefusedWithItsPlace) {
  const std::string whole = read_text(source_path("tests/scene/version-1.toml"));
  for (std::size_t size = 0; size < whole.size(); size += 7) {
    const std::string message =
        error_of([&] { parse_scene(whole.substr(0, size), folder_ / "s.toml"); });
    ASSERT_TRUE(message == "no error" || contains(message, "s.toml:")) << message;
  }
}

}  // namespace
}  // namespace trama::test
