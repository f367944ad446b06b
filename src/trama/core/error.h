#pragma once

#include <stdexcept>
#include <string>

namespace trama {

/// Every failure of the library. `what()` reads "subject: cause. Remedy."
class Error : public std::runtime_error {
 public:
  /// `subject` is the file or setting at fault, and may be empty. `cause` and `remedy` are
  /// sentences without their full stops.
  Error(const std::string& subject, const std::string& cause, const std::string& remedy);

  const std::string& subject() const { return subject_; }
  const std::string& cause() const { return cause_; }
  const std::string& remedy() const { return remedy_; }

 private:
  std::string subject_;
  std::string cause_;
  std::string remedy_;
};

/// The system could not read or write a file.
class FileError : public Error {
 public:
  using Error::Error;
};

/// A file is damaged, or is not in a format that trama reads.
class FormatError : public Error {
 public:
  using Error::Error;
};

/// An input is past one of the limits in limits.h.
class LimitError : public Error {
 public:
  using Error::Error;
};

/// The input is sound, but what was asked cannot be done with it.
class RequestError : public Error {
 public:
  using Error::Error;
};

/// The caller stopped the work through its Progress.
class Cancelled : public Error {
 public:
  Cancelled() : Error("", "cancelled", "") {}
};

}  // namespace trama
