#include <gtest/gtest.h>

#include <nlohmann/json.hpp>

#include "samples.h"
#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/material/container/material_file.h"

namespace trama::test {
namespace {

class ExportCommand : public testing::Test {
 protected:
  ExportCommand() {
    static const MeasuredMaterialPtr material =
        fit(*small_corduroy(), {.model = MaterialModel::pyramid});
    save_material(folder / "cord.trama", *material);
  }

  Outcome run(const std::string& arguments) const {
    return run_shell("cd " + shell_word(folder.path()) + " && trama export " + arguments);
  }

  nlohmann::json read_json(const std::string& name) const {
    return nlohmann::json::parse(text_of(read_file(folder / name)));
  }

  ScratchFolder folder;
};

TEST_F(ExportCommand, WritesEveryMapAndSaysWhatWasLost) {
  const Outcome outcome = run("cord.trama -o new/maps/");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_CONTAINS(outcome.out, "dB against the material");
  for (const std::string name :
       {"base_color.png", "normal.png", "height.exr", "roughness.png", "metalness.png",
        "occlusion.png", "specular.png", "sheen.png", "anisotropy.png"}) {
    EXPECT_EQ(read_image(folder / ("new/maps/" + name)).width(), 16);
  }
  EXPECT_EQ(read_file(folder / "new/maps/normal.png")[24], 16) << "bits a channel";
  const Image normals = read_image(folder / "new/maps/normal.png", linear_encoding);
  EXPECT_NEAR(length(normals.rgb(3, 5) * 2 - grey(1)), 1, 1e-4F);
}

TEST_F(ExportCommand, FullDiskLeavesEveryOldMap) {
  // The first map fits into a kilobyte, and the normal map, of 16 bits a channel, does not.
  for (const auto& [output, first_map] :
       {std::pair{"maps/", "maps/base_color.png"}, {"cord.u3m", "cord_textures/base_color.png"}}) {
    folder.write(first_map, "old");
    const Outcome outcome = run_shell("cd " + shell_word(folder.path()) +
                                      " && ulimit -f 1 && trama export cord.trama -o " + output);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_CONTAINS(outcome.err, "normal.png: cannot be written");
    EXPECT_EQ(text_of(read_file(folder / first_map)), "old");
  }
  EXPECT_FALSE(exists(folder / "cord.u3m"));
}

TEST_F(ExportCommand, U3mHasTheTrueSizeAndFindsItsImages) {
  ASSERT_EQ(run("cord.trama -o '50% cord.U3M'").status, 0);
  const auto front = read_json("50% cord.U3M")["material"]["front"];
  const auto image = front["roughness"]["texture"]["image"];
  EXPECT_EQ(image["width"], 40);
  EXPECT_NEAR(image["dpi"]["x"], 16 / (40 / 25.4), 1e-4);
  const Image map = read_image(folder / image["path"], linear_encoding);
  EXPECT_EQ(map.channels(), 3);
  EXPECT_NEAR(front["roughness"]["constant"], resize(map, 1, 1).at(0, 0), 1e-4);

  ASSERT_EQ(run("cord.trama -o wide.u3m --tile-size 12.5cm").status, 0);
  EXPECT_EQ(read_json("wide.u3m")["material"]["front"]["normal"]["texture"]["image"]["height"],
            125);
}

TEST_F(ExportCommand, U3mValidatesAgainstItsSchema) {
  SKIP_WITHOUT_SHARED_DATA();
  if (run_shell("/usr/bin/python3 -c 'import jsonschema'").status != 0) {
    GTEST_SKIP() << "skipped: run scripts/setup-validators to install jsonschema";
  }
  const auto validate = [&](const std::string& name) {
    return run_shell("/usr/bin/python3 -m jsonschema -i " + shell_word(folder / name) + " " +
                     shell_word(shared_path("data/u3m/u3m_schema.json")));
  };
  ASSERT_EQ(run("cord.trama -o 'con. $1 100%.u3m'").status, 0);
  const Outcome outcome = validate("con. $1 100%.u3m");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  auto broken = read_json("con. $1 100%.u3m");
  broken["material"]["id"] = "1234";
  folder.write("broken.u3m", broken.dump());
  EXPECT_NE(validate("broken.u3m").status, 0);
}

TEST_F(ExportCommand, ColourwaysBecomeVariants) {
  folder.write("scene.toml", R"(
    [[object]]
    shape = "plane"
    material = "cord.trama"
    [[colourway]]
    name = "Signal red"
    [[colourway.assign]]
    material = "#ff0000"
  )");
  const Outcome outcome = run("scene.toml -o scene.glb");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  const std::string file(text_of(read_file(folder / "scene.glb")));
  for (const std::string part :
       {R"("variants":[{"name":"Signal red"}])", R"("baseColorFactor":[1.0,0.0,0.0,1.0])",
        "KHR_materials_sheen", "KHR_materials_specular", "KHR_materials_anisotropy",
        "KHR_texture_transform"}) {
    EXPECT_TRUE(contains(file, part)) << part;
  }
}

TEST_F(ExportCommand, WrongRequestsAreRefusedAndLeaveNothing) {
  EXPECT_EQ(run("cord.trama -o cord.fbx").status, 2);
  EXPECT_EQ(run("cord.trama -o cord.glb --capture cord.zip").status, 2);
  EXPECT_CONTAINS(run("sphere -o maps/").err, "no measured material");
  EXPECT_CONTAINS(run("cord.trama -o missing/cord.glb").err, "missing");
  EXPECT_CONTAINS(run("cord.trama -o maps/ --capture none.zip").err, "none.zip");
  EXPECT_EQ(folder.entry_count(), 1);
}

}  // namespace
}  // namespace trama::test
