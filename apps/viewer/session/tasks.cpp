#include "viewer/session/tasks.h"

#include "viewer/session/dialogs.h"

namespace trama::viewer {

Tasks::Tasks(Session& session)
    : queue_(session.post(), session.options().threads,
             {[this](const std::string& title, double fraction) { on_progress(title, fraction); },
              [&session](const std::string& warning) { session.tell(warning); },
              [](const std::string& title, const std::string& cause) {
                show_error(title + " failed.", cause);
              }}) {}

}  // namespace trama::viewer
