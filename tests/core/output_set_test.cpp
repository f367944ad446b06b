#include "trama/core/output_set.h"

#include <gtest/gtest.h>
#include <sys/resource.h>

#include <csignal>
#include <filesystem>
#include <map>

#include "support/paths.h"
#include "trama/core/error.h"

namespace trama {
namespace {

using Contents = std::map<std::string, std::string>;

/// Every file and folder below `root`, hidden ones included.
Contents contents_of(const std::string& root) {
  Contents found;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(root)) {
    found[entry.path().lexically_relative(root)] =
        entry.is_directory() ? "/" : std::string(text_of(read_file(entry.path())));
  }
  return found;
}

/// While it lives, no file can grow past a size, as on a full disk.
class FullDisk {
 public:
  explicit FullDisk(rlim_t bytes) {
    getrlimit(RLIMIT_FSIZE, &before_);
    const rlimit lower{bytes, before_.rlim_max};
    setrlimit(RLIMIT_FSIZE, &lower);
  }
  ~FullDisk() {
    setrlimit(RLIMIT_FSIZE, &before_);
    std::signal(SIGXFSZ, handler_);
  }

 private:
  rlimit before_{};
  void (*handler_)(int) = std::signal(SIGXFSZ, SIG_IGN);
};

TEST(OutputSet, NothingChangesUntilAllIsCommitted) {
  const test::ScratchFolder folder;
  folder.write("a", "old");
  OutputSet files;
  files.add(folder / "a", bytes_of("new"));
  files.add_folder(folder / "x/y");
  files.add(folder / "x/y/b", bytes_of("more"));
  EXPECT_EQ(text_of(read_file(folder / "a")), "old");
  files.commit();
  EXPECT_EQ(contents_of(folder.path()),
            (Contents{{"a", "new"}, {"x", "/"}, {"x/y", "/"}, {"x/y/b", "more"}}));
}

TEST(OutputSet, FullDiskLeavesTheOldFilesAndNoNewFolder) {
  const test::ScratchFolder folder;
  folder.write("a", "old");
  const auto write_all = [&] {
    const FullDisk full(100);
    OutputSet files;
    files.add(folder / "a", bytes_of("new"));
    files.add_folder(folder / "x/y/");
    files.add(folder / "x/y/b", Bytes(1000));
    files.commit();
  };
  EXPECT_THROW(write_all(), FileError);
  EXPECT_EQ(contents_of(folder.path()), (Contents{{"a", "old"}}));
}

TEST(OutputSet, FailedRenameUndoesThoseBeforeIt) {
  const test::ScratchFolder folder;
  folder.write("a", "old");
  {
    OutputSet files;
    for (const char* name : {"a", "b", "c"}) files.add(folder / name, bytes_of("new"));
    make_folder(folder / "c");
    EXPECT_THROW(files.commit(), FileError);
  }
  EXPECT_EQ(contents_of(folder.path()), (Contents{{"a", "old"}, {"c", "/"}}));
}

TEST(OutputSet, HundredsOfFilesAreWholeOrAbsentToo) {
  const test::ScratchFolder folder;
  for (const bool commits : {false, true}) {
    {
      OutputSet files;
      for (int i = 0; i < 200; ++i) files.add(folder / std::to_string(i), bytes_of("?"));
      if (commits) files.commit();
    }
    EXPECT_EQ(contents_of(folder.path()).size(), commits ? 200 : 0);
  }
}

}  // namespace
}  // namespace trama
