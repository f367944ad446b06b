// Uses all of release 0.1's error.h and progress.h. Never edit it to suit a change: only add to it.
#include <gtest/gtest.h>
#include <trama/core/error.h>
#include <trama/core/progress.h>

namespace release {
namespace {

template <typename Kind>
void check_error() {
  try {
    throw Kind("a.zip", "it is empty", "Fill it");
  } catch (const trama::Error& error) {
    const std::runtime_error& standard = error;
    EXPECT_STREQ(standard.what(), "a.zip: it is empty. Fill it.");
    EXPECT_EQ(error.subject(), "a.zip");
    EXPECT_EQ(error.cause(), "it is empty");
    EXPECT_EQ(error.remedy(), "Fill it");
  }
}

TEST(Errors, HaveASubjectACauseAndARemedy) {
  check_error<trama::Error>();
  check_error<trama::FileError>();
  check_error<trama::FormatError>();
  check_error<trama::LimitError>();
  check_error<trama::RequestError>();
  const trama::Error& cancelled = trama::Cancelled();
  EXPECT_EQ(cancelled.cause(), "cancelled");
}

TEST(Progress, PartsReportTheirShareOfTheWhole) {
  std::vector<std::pair<std::string, double>> reports;
  const trama::Progress whole({.on_progress = [&](std::string_view stage, double done) {
    reports.emplace_back(stage, done);
  }});
  const trama::Progress half = whole.part(0.5, 1, "weaving");
  half.report(0.5);
  half.part(0.5, 1).report(0.5);
  whole.part(0, 1, "late").report(0.25);
  EXPECT_EQ(reports, (decltype(reports){{"weaving", 0.75}, {"weaving", 0.875}, {"late", 0.875}}));
}

TEST(Progress, WarnsAndCancels) {
  std::string warning;
  bool stop = false;
  trama::Progress::Callbacks callbacks;
  callbacks.on_warning = [&](std::string_view message) { warning = message; };
  callbacks.is_cancelled = [&] { return stop; };
  const trama::Progress progress(callbacks);
  progress.warn("A thread is loose.");
  EXPECT_EQ(warning, "A thread is loose.");
  EXPECT_NO_THROW(progress.throw_if_cancelled());
  stop = true;
  EXPECT_THROW(progress.throw_if_cancelled(), trama::Cancelled);
  EXPECT_THROW(progress.report(0), trama::Cancelled);
  EXPECT_NO_THROW(trama::Progress().report(1));
}

}  // namespace
}  // namespace release
