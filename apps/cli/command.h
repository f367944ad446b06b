#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "trama/core/progress.h"

namespace trama::cli {

/// Wrong usage: the exit status is 2.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Takes the text of one value. It throws UsageError, saying what was expected.
using Setter = std::function<void(const std::string&)>;

struct Option {
  /// "-o,--output" for an option, or "CAPTURE" for a positional argument.
  std::string names;
  /// What the help shows for the value, such as "FILE". Empty for a flag.
  std::string value;
  std::string help;
  /// Called for each value, in the order of the command line.
  Setter set;
  bool required = false;
  bool repeatable = false;
  /// A heading in the help.
  std::string group = "Options";

  bool is_positional() const { return names.front() != '-'; }
};

/// What a file in commands/ fills in.
struct Command {
  std::string name;
  std::string summary;
  std::vector<Option> options;
  /// Whole command lines.
  std::vector<std::string> examples;
  /// Prints results to standard output, and throws on failure.
  std::function<void(const Progress&)> run;

  void add(Option option) { options.push_back(std::move(option)); }
  void add_flag(std::string names, std::string help, bool& target) {
    add({std::move(names), "", std::move(help), [&target](const std::string&) { target = true; }});
  }

  /// A place for parsed values that lives as long as the command.
  template <typename T>
  T& make_state() {
    const auto state = std::make_shared<T>();
    states.push_back(state);
    return *state;
  }
  std::vector<std::shared_ptr<void>> states;
};

}  // namespace trama::cli
