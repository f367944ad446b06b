#pragma once

#include <optional>
#include <string>
#include <vector>

// Questions to the user. Their text is shown as it is, never as markup.
namespace trama::viewer {

/// Returns at once.
void show_error(const std::string& headline, const std::string& cause);

/// The index of the answer, where the first is the default and closing the dialog is the last.
int ask_choice(const std::string& question, const std::string& detail,
               const std::vector<std::string>& answers);
std::optional<std::string> ask_text(const std::string& title, const std::string& label,
                                    const std::string& text);

/// These return nothing if the user cancels. `filter` is as "Scenes (*.toml);;All files (*)".
std::vector<std::string> ask_files(const std::string& title, const std::string& filter);
std::string ask_file(const std::string& title, const std::string& filter);
std::string ask_folder(const std::string& title);
/// A name without an extension gets that of `suggestion`.
std::string ask_new_file(const std::string& title, const std::string& filter,
                         const std::string& suggestion);

}  // namespace trama::viewer
