#include <gtest/gtest.h>

#include <filesystem>
#include <nlohmann/json.hpp>

#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/capture/open_capture.h"
#include "trama/material/container/material_file.h"
#include "trama/material/material_capture.h"

namespace trama::test {
namespace {

/// A scratch folder with a tiny capture, knit.zip.
class FitCommand : public testing::Test {
 protected:
  void SetUp() override {
    ASSERT_EQ(run("trama synth knit -o knit.zip --resolution 16 --lights 12 --views 3").status, 0);
  }
  Outcome run(const std::string& script) const {
    return run_shell("set -e; cd " + shell_word(folder.path()) + "; " + script);
  }

  ScratchFolder folder;
};

double number_after(const std::string& text, const std::string& label) {
  const std::size_t at = text.find(label);
  return at == std::string::npos ? -1 : std::stod(text.substr(at + label.size()));
}

TEST_F(FitCommand, FitsComparesAndSlices) {
  const Outcome outcome =
      run("trama fit knit.zip -o a.trama --size 20kB --clusters 2; trama compare knit.zip a.trama "
          "--json;"
          "trama slice a.trama --light 45,0 --lod 1.5 -o a.png; trama slice knit.zip --view 20,90 "
          "-o b.exr;"
          "echo stored $(stat -c %s a.trama)");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_GT(number_after(outcome.out, "\"psnr_db\":"), 50);
  EXPECT_EQ(number_after(outcome.out, "\"bytes\":"), number_after(outcome.out, "stored"));
  EXPECT_LE(number_after(outcome.out, "stored"), 20'000);
}

double squared_srgb_error(const Image& a, const Image& b) {
  const auto code = [](float linear) { return srgb_from_linear(std::clamp(linear, 0.0F, 1.0F)); };
  double sum = 0;
  for (std::size_t i = 0; i < a.values().size(); ++i)
    sum += square(code(a.values()[i]) - code(b.values()[i]));
  return sum / a.values().size();
}

TEST_F(FitCommand, HeldOutPhotographsAreScoredAndPredictedBetterThanByTheNearestOnes) {
  const Outcome outcome =
      run("trama synth knit -o dome.zip --resolution 16 --lights 40 --views 1;"
          "trama fit dome.zip -o a.trama --model pyramid --hold-out 0.25");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_CONTAINS(outcome.out, "over 10 photographs");

  const auto capture = open_capture(folder / "dome.zip");
  const MeasuredMaterialPtr material = load_material(folder / "a.trama");
  const std::vector<Direction>& all = capture->info().lights;
  const std::vector<Direction>& kept = material->info().lights;
  ASSERT_EQ(kept.size(), 30U);
  double fitted_error = 0;
  double held_out_error = 0;
  double nearest_error = 0;
  for (std::size_t shot = 0; shot < all.size(); ++shot) {
    const Direction nearest = std::ranges::max(
        kept, {}, [&](Direction other) { return dot(unit_vector(other), unit_vector(all[shot])); });
    const std::size_t nearest_shot = std::ranges::find(all, nearest) - all.begin();
    const Image photograph = read_shot(*capture, shot);
    const double error = squared_srgb_error(slice(*material, all[shot], {0, 0}), photograph);
    (nearest_shot == shot ? fitted_error : held_out_error) += error;
    nearest_error += squared_srgb_error(read_shot(*capture, nearest_shot), photograph);
  }
  const double held_out_db = number_after(outcome.out, "held out");
  EXPECT_NEAR(number_after(outcome.out, "fitted"), -10 * std::log10(fitted_error / 30), 0.1);
  EXPECT_NEAR(held_out_db, -10 * std::log10(held_out_error / 10), 0.1);
  EXPECT_GT(held_out_db, -10 * std::log10(nearest_error / 10) + 3);
}

TEST_F(FitCommand, WrongUsageIsTwoAndFailedWorkIsOne) {
  for (const char* wrong :
       {"trama", "trama weave", "trama fit knit.zip", "trama fit knit.zip -o a --size big",
        "trama fit knit.zip -o knit.zip", "trama fit knit.zip -o ''", "trama info ''",
        "trama slice knit.zip --light 100,0 -o a.png", "trama edit a.trama -o b.trama --hue red",
        "trama edit a.trama -o b.trama --weight 2 --select glossy"}) {
    EXPECT_EQ(run(wrong).status, 2) << wrong;
  }
  for (const char* failing : {"trama fit absent.zip -o a", "trama fit knit.zip -o absent/a",
                              "trama fit knit.zip -o a --memory 1MB", "trama edit knit.zip",
                              "trama compare knit.zip knit.zip"}) {
    EXPECT_EQ(run(failing).status, 1) << failing;
  }
  EXPECT_EQ(folder.entry_count(), 1);
}

TEST_F(FitCommand, AMaterialOrALightMapReplacesNoFileOfAnotherKind) {
  ASSERT_EQ(run("cp knit.zip other.zip; touch plain; trama fit knit.zip -o plain --model pyramid;"
                "trama edit plain -o plain --hue 10")
                .status,
            0);
  for (const char* slip : {"trama fit -o *.zip", "trama edit plain -o knit.zip --hue 10",
                           "trama bake box --steps 2 -o knit.zip"}) {
    const Outcome outcome = run(slip);
    EXPECT_EQ(outcome.status, 2) << slip;
    EXPECT_CONTAINS(outcome.err, "\"knit.zip\" would replace");
  }
  EXPECT_EQ(run("cmp knit.zip other.zip").status, 0);
  EXPECT_EQ(run("mv other.zip odd.trama; trama fit odd.trama -o odd.trama").status, 2);
}

TEST_F(FitCommand, AFullDiskLeavesTheOldFile) {
  const Outcome outcome =
      run("echo old > a.trama; (ulimit -f 1; trama fit knit.zip -o a.trama --model pyramid) || cat "
          "a.trama");
  EXPECT_EQ(outcome.out, "old\n");
  EXPECT_CONTAINS(outcome.err, "a.trama: cannot be written");
  EXPECT_EQ(folder.entry_count(), 2);
}

TEST_F(FitCommand, AnInterruptLeavesNoFile) {
  // Another holder of the lock keeps the fit waiting until the signal comes.
  const Outcome outcome =
      run("mkdir out; exec 9> out/.knit.trama.lock; flock 9; cp knit.zip first.zip; set -m;"
          "trama fit first.zip knit.zip -o out/ --model pyramid > log 9>&- &"
          "until grep -q first log; do sleep 0.02; done; kill -INT $!; wait $! || echo status $?; "
          "ls out");
  EXPECT_EQ(outcome.out, "status 130\nfirst.trama\n");
  EXPECT_CONTAINS(outcome.err, "cancelled");
}

TEST_F(FitCommand, ACatalogueGoesOnPastABadCaptureAndResumes) {
  const std::string command = "trama fit bad.zip knit.zip other.zip -o out/ --model pyramid";
  const Outcome first = run("echo no > bad.zip; cp knit.zip other.zip; " + command);
  EXPECT_EQ(first.status, 1);
  EXPECT_CONTAINS(first.err, "1 of 3 captures failed: bad.zip");
  const Outcome second = run("cp knit.zip bad.zip; truncate -s 99 out/other.trama; " + command);
  EXPECT_EQ(second.status, 0) << second.err;
  EXPECT_CONTAINS(second.out, "out/knit.trama: up to date");
  EXPECT_FALSE(contains(second.out, "other.trama: up to date"));
  EXPECT_FALSE(contains(run(command + " --size 9kB").out, "up to date"));
  EXPECT_EQ(run("trama fit knit.zip -o alone.trama --model pyramid --size 9kB; cmp alone.trama "
                "out/knit.trama")
                .status,
            0);
}

TEST_F(FitCommand, ProcessesThatShareAFolderFitEachCaptureOnce) {
  const Outcome outcome =
      run("for n in 1 2 3 4 5; do cp knit.zip c$n.zip; done;"
          "for p in 1 2 3; do trama fit c?.zip -o out/ --model pyramid > log$p & done; wait;"
          "cat log? | grep -vc 'up to date'; cat log? | wc -l; ls -A out | wc -l");
  EXPECT_EQ(outcome.out, "5\n15\n10\n") << outcome.err;
}

TEST_F(FitCommand, EditsApplyInOrderAreListedAndCanBeUndone) {
  const Outcome outcome =
      run("trama fit knit.zip -o a.trama --clusters 2 > /dev/null;"
          "trama edit a.trama -o b.trama --brightness 2 --select diffuse --weight 0.5 --recolour "
          "2040a0 --brightness 1;"
          "trama edit b.trama --list-lobes; trama edit b.trama -o b.trama --undo 4; cmp a.trama "
          "b.trama");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_CONTAINS(outcome.out,
                  "colour #2040a0\nedit 1 brightness=2\nedit 2 weight=0.5@diffuse\nedit 3 "
                  "recolor=#2040a0\nedit 4 brightness=1\n");
  EXPECT_CONTAINS(outcome.out, "energy");
}

TEST(RealData, UntouchedPhotographsReachThePublishedFiguresInAMegabyte) {
  SKIP_WITHOUT_SHARED_DATA();
  const ScratchFolder folder;
  const std::string capture = shared_path("data/bonn-photos/wallpaper");
  // The figures of docs/performance.md.
  for (const auto& [model, published_db] : {std::pair{"pyramid", 38.09}, {"spmm", 36.72}}) {
    const std::string material = folder / "a.trama";
    ASSERT_EQ(run_trama({"fit", capture, "-o", material, "--model", model, "--size", "1MB",
                         "--keep-alignment"})
                  .status,
              0);
    const Outcome outcome = run_trama({"compare", capture, material, "--json"});
    EXPECT_NEAR(number_after(outcome.out, "\"psnr_db\":"), published_db, 0.3) << model;
    EXPECT_LE(std::filesystem::file_size(material), 1'000'000U) << model;
  }
}

TEST(RealData, ACornerOfWoolBeatsItsSvdInHalfTheBytesAndRecoloursWithNoBlueLeft) {
  SKIP_WITHOUT_SHARED_DATA();
  const ScratchFolder folder;
  const std::string in_folder = "set -e; cd " + shell_word(folder.path()) + "; ";
  const Outcome baseline =
      run_shell(in_folder + shell_word(shared_path("tools/expand-capture")) + " " +
                shell_word(shared_path("data/bonn-factors/wool")) + " wool.zip --crop 32; " +
                shell_word(shared_path("tools/svd-baseline")) + " wool.zip --rank 46");
  ASSERT_EQ(baseline.status, 0) << baseline.err;
  const auto svd = nlohmann::json::parse(baseline.out).at("curve").back();
  const std::uint64_t budget = svd.at("bytes").get<std::uint64_t>() / 2;
  const Outcome outcome =
      run_shell(in_folder + "trama fit wool.zip -o wool.trama --size " + std::to_string(budget) +
                "; trama compare wool.zip wool.trama --json; trama compare wool.zip wool.trama "
                "--components 0;"
                "trama edit wool.trama -o red.trama --recolor b02020");
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_LE(std::filesystem::file_size(folder / "wool.trama"), budget);
  EXPECT_GT(number_after(outcome.out, "\"psnr_db\":"), svd.at("psnr_db").get<double>() + 5);
  // The lobes alone do as well as docs/performance.md says of the whole.
  EXPECT_GT(number_after(outcome.out, "PSNR"), 21.66 - 0.3);
  const MeasuredMaterialPtr red = load_material(folder / "red.trama");
  for (const Direction light : bonn_directions()) {
    const Image image = slice(*red, light, {light.theta_deg, 137.5F * light.phi_deg});
    for (int i = 0; i < 32 * 32; ++i)
      ASSERT_GE(image.at(i % 32, i / 32, 0), image.at(i % 32, i / 32, 2));
  }
}

}  // namespace
}  // namespace trama::test
