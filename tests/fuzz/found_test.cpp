#include <gtest/gtest.h>

#include <map>
#include <ranges>

#include "fuzz/targets.h"
#include "support/errors.h"
#include "support/paths.h"
#include "support/program.h"
#include "trama/capture/files/file_set.h"

namespace trama {
namespace {

using namespace test;

const std::map<std::string, void (*)(ByteView)> targets{{"containers", fuzz::containers},
                                                        {"lists", fuzz::lists},
                                                        {"images", fuzz::images},
                                                        {"materials", fuzz::materials},
                                                        {"scenes", fuzz::scenes}};

std::vector<std::string> target_names() {
  const auto names = std::views::keys(targets);
  return {names.begin(), names.end()};
}

class Fuzzing : public testing::TestWithParam<std::string> {
 protected:
  /// Whether the target reads the input to its end. Any exception but an Error fails the test.
  static bool reads(ByteView input, const std::string& name) {
    std::string refusal;
    EXPECT_NO_THROW(refusal = error_of([&] { targets.at(GetParam())(input); })) << name;
    return refusal == "no error";
  }

  /// Replays the seed cut short, and with one byte inverted, at places all along it. Returns how
  /// many of these are refused.
  static int replay_damaged(const Bytes& seed, const std::string& name) {
    constexpr std::size_t places = 16;
    int refused = 0;
    for (std::size_t at = 0; at < seed.size(); at += seed.size() / places + 1) {
      Bytes changed = seed;
      changed[at] ^= 0xFF;
      refused += !reads(changed, name + " inverted at " + std::to_string(at));
      refused +=
          !reads(Bytes(seed.begin(), seed.begin() + at), name + " cut at " + std::to_string(at));
    }
    return refused;
  }

  /// scripts/fuzz keeps each input that finds a fault as fuzz/found/TARGET-*.
  static void replay_findings() {
    if (!exists(source_path("fuzz/found"))) return;
    const auto found = files_in_folder(source_path("fuzz/found"));
    for (const std::string& name : found->names()) {
      const std::string target = name.substr(0, name.find('-'));
      EXPECT_TRUE(targets.contains(target)) << name;
      if (target == GetParam()) reads(found->read(name), name);
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Targets, Fuzzing, testing::ValuesIn(target_names()),
                         [](const auto& target) { return target.param; });

TEST_P(Fuzzing, SeedsDamagedSeedsAndFindingsAreReadOrRefusedCleanly) {
  const ScratchFolder folder;
  const Outcome made = run_shell(
      "/usr/bin/python3 " + shell_word(source_path("fuzz/write_seeds.py")) + " " + GetParam() +
      " " + shell_word(folder.path()) + " " + shell_word(build_path("bin/trama")));
  ASSERT_EQ(made.status, 0) << made.err;
  const auto seeds = files_in_folder(folder.path());
  int accepted = 0;
  int refused = 0;
  for (const std::string& name : seeds->names()) {
    if (!reads(seeds->read(name), name)) continue;
    ++accepted;
    refused += replay_damaged(seeds->read(name), name);
  }
  // A fuzzer whose seeds are all refused would never get past the first check.
  EXPECT_GE(accepted, 3);
  EXPECT_GE(refused, accepted);
  replay_findings();
}

}  // namespace
}  // namespace trama
