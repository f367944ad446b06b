#include "trama/core/error.h"

namespace trama {
namespace {

std::string compose(const std::string& subject, const std::string& cause,
                    const std::string& remedy) {
  std::string text = subject.empty() ? cause : subject + ": " + cause;
  text += '.';
  if (!remedy.empty()) text += ' ' + remedy + (remedy.back() == '?' ? "" : ".");
  return text;
}

}  // namespace

Error::Error(const std::string& subject, const std::string& cause, const std::string& remedy)
    : std::runtime_error(compose(subject, cause, remedy)),
      subject_(subject),
      cause_(cause),
      remedy_(remedy) {}

}  // namespace trama
