#pragma once

#include "viewer/widgets/form.h"

namespace trama::viewer {

/// The current material's model, or nothing unless it is a measured one and has been loaded.
std::optional<MaterialModel> model_shown(const Session& session);

/// A control for each of all_edit_traits(), which shows while it suits the current material.
void add_edit_controls(Form& form, Session& session);

/// The designer's word for an edit, which names its control.
Label label_of(EditKind kind);

}  // namespace trama::viewer
