#include <gtest/gtest.h>

#include <map>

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

// A fuzzer whose seeds are all refused would never get past the first check.
TEST(Fuzzing, EveryTargetHasSeedsThatItReadsToTheEnd) {
  for (const auto& entry : targets) {
    const ScratchFolder folder;
    const Outcome made = run_shell(
        "/usr/bin/python3 " + shell_word(source_path("fuzz/write_seeds.py")) + " " + entry.first +
        " " + shell_word(folder.path()) + " " + shell_word(build_path("bin/trama")));
    ASSERT_EQ(made.status, 0) << made.err;
    const auto seeds = files_in_folder(folder.path());
    int accepted = 0;
    for (const std::string& name : seeds->names()) {
      if (error_of([&] { entry.second(seeds->read(name)); }) == "no error") ++accepted;
    }
    EXPECT_GE(accepted, 3) << entry.first;
  }
}

TEST(Fuzzing, EachInputThatFoundAFaultIsNowReadOrRefusedCleanly) {
  if (!exists(source_path("fuzz/found"))) GTEST_SKIP() << "skipped: no input has found a fault";
  const auto found = files_in_folder(source_path("fuzz/found"));
  for (const std::string& name : found->names()) {
    const auto target = targets.at(name.substr(0, name.find('-')));
    EXPECT_NO_THROW(error_of([&] { target(found->read(name)); })) << name;
  }
}

}  // namespace
}  // namespace trama
