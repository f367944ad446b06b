#include "trama/core/file.h"

#include <fmt/core.h>

#include <filesystem>
#include <system_error>

#include "trama/core/error.h"
#include "trama/core/exhaustive.h"
#include "trama/core/text/text.h"

namespace trama {
namespace {

using Kind = platform::FileStatus::Kind;

enum class Action { reading, writing };

std::string remedy_for(platform::FileFault fault, Action action) {
  const bool is_writing = action == Action::writing;
  switch (fault) {
    case platform::FileFault::missing:
      return is_writing ? "Create its folder, or choose another" : "Check the path";
    case platform::FileFault::forbidden:
      return is_writing ? "Choose a folder that you may write to" : "Check its permissions";
    case platform::FileFault::disk_full:
      return "Free some space, or choose another disk";
    case platform::FileFault::is_folder:
      return "Name a file, not a folder";
    case platform::FileFault::other:
      return "Check the path and the disk";
  }
  unreachable();
}

[[noreturn]] void fail(const std::string& path, Action action, std::error_code error) {
  throw FileError(path,
                  fmt::format("cannot be {} ({})", action == Action::writing ? "written" : "read",
                              error.message()),
                  remedy_for(platform::classify(error), action));
}

/// Runs `work`, and turns an error of the system into a FileError that blames `path`.
template <typename Work>
auto attempt(const std::string& path, Action action, const Work& work) {
  try {
    return work();
  } catch (const std::system_error& error) {
    fail(path, action, error.code());
  }
}

void read_fully(const platform::FileHandle& file, const std::string& path, std::uint64_t offset,
                std::span<std::uint8_t> to) {
  if (attempt(path, Action::reading, [&] { return file.read_at(offset, to); })) return;
  throw FormatError(path, "the file is cut short", "Copy or download it again");
}

platform::PendingFile open_to_replace(const std::string& path) {
  if (path.empty())
    fail(path, Action::writing, std::make_error_code(std::errc::no_such_file_or_directory));
  const std::optional<platform::FileStatus> existing = platform::file_status(path);
  if (path.back() == '/' || (existing && existing->kind == Kind::folder))
    fail(path, Action::writing, std::make_error_code(std::errc::is_a_directory));
  if (existing && existing->kind != Kind::file)
    throw FileError(path, "is not an ordinary file", "Name a file to write");
  return attempt(path, Action::writing, [&] { return platform::PendingFile(path); });
}

}  // namespace

InputFile::InputFile(std::string path)
    : path_(std::move(path)),
      handle_(attempt(path_, Action::reading, [&] { return platform::open_to_read(path_); })) {
  const platform::FileStatus status = handle_.status();
  if (status.kind == Kind::folder)
    fail(path_, Action::reading, std::make_error_code(std::errc::is_a_directory));
  if (status.kind != Kind::file)
    throw FileError(path_, "is not an ordinary file", "Save its content to a file first");
  size_ = status.size;
}

void InputFile::read(std::uint64_t offset, std::span<std::uint8_t> to) const {
  read_fully(handle_, path_, std::min(offset, size_), to);
}

Bytes InputFile::head(std::uint64_t count) const {
  Bytes bytes(std::min(count, size_));
  read(0, bytes);
  return bytes;
}

OutputFile::OutputFile(std::string path) : path_(std::move(path)), file_(open_to_replace(path_)) {}

void OutputFile::append(ByteView bytes) {
  write_at(appended_, bytes);
  appended_ += bytes.size();
}

void OutputFile::write_at(std::uint64_t offset, ByteView bytes) const {
  attempt(path_, Action::writing, [&] { file_.handle().write_at(offset, bytes); });
}

void OutputFile::read_at(std::uint64_t offset, std::span<std::uint8_t> to) const {
  read_fully(file_.handle(), path_, offset, to);
}

void OutputFile::stage() {
  attempt(path_, Action::writing, [&] { file_.stage(true); });
}

void OutputFile::commit() {
  attempt(path_, Action::writing, [&] { file_.commit(); });
}

Bytes read_file(const std::string& path, std::int64_t limit) {
  const InputFile file(path);
  if (file.size() > static_cast<std::uint64_t>(limit)) {
    throw LimitError(path,
                     fmt::format("is {}, and the limit for such a file is {}",
                                 format_bytes(file.size()), format_bytes(limit)),
                     "Check that it is the file you meant");
  }
  return file.head(file.size());
}

void write_file(const std::string& path, ByteView bytes) {
  OutputFile file(path);
  file.append(bytes);
  file.commit();
}

void require_writable(const std::string& path) {
  OutputFile probe(path);
  probe.append(bytes_of("?"));  // a full disk lets a file be created, but not grow
}

void make_folder(const std::string& path) {
  std::error_code error;
  std::filesystem::create_directories(path, error);
  if (error) fail(path, Action::writing, error);
}

std::string file_name(const std::string& path) {
  const std::string trimmed = path.substr(0, path.find_last_not_of('/') + 1);
  return trimmed.substr(trimmed.rfind('/') + 1);
}

std::string file_extension(const std::string& path) {
  const std::string name = file_name(path);
  return lower_case(name.substr(std::min(name.rfind('.'), name.size())));
}

}  // namespace trama
