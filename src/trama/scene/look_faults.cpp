// Checks how textures and materials name each other, by a depth-first search from each of them.
#include <fmt/core.h>

#include "trama/core/limits.h"
#include "trama/scene/description.h"
#include "trama/scene/suggestion.h"

namespace trama {
namespace {

/// Walks from each texture and material to those that it names.
class LookChecker {
 public:
  explicit LookChecker(const SceneDescription& scene) : scene_(scene) {}

  std::optional<LookFault> run() {
    for (const auto& entry : scene_.textures) depth_of({false, entry.first});
    for (const auto& entry : scene_.materials) depth_of({true, entry.first});
    return fault_;
  }

 private:
  std::vector<LookName> named_by(const LookName& look) const {
    std::vector<LookName> names;
    if (look.is_material) {
      const MaterialDescription& material = scene_.materials.at(look.name);
      names = {{true, material.under}, {true, material.over}};
    } else {
      const TextureDescription& texture = scene_.textures.at(look.name);
      names = {{false, texture.first.texture},
               {false, texture.second.texture},
               {false, texture.amount.texture}};
    }
    std::erase_if(names, [](const LookName& named) { return named.name.empty(); });
    return names;
  }

  int depth_of(const LookName& look) {
    if (fault_) return 0;
    if (const auto known = depths_.find(look); known != depths_.end()) return known->second;
    const char* kind = look.is_material ? "material" : "texture";
    if (const auto again = std::ranges::find(path_, look); again != path_.end()) {
      std::string cycle;
      for (auto step = again; step != path_.end(); ++step) cycle += '"' + step->name + "\" -> ";
      return fail(look, fmt::format("the {}s form a cycle: {}\"{}\"", kind, cycle, look.name),
                  "Let one of them use something else");
    }
    if (!(look.is_material ? scene_.materials.contains(look.name)
                           : scene_.textures.contains(look.name))) {
      return fail(path_.back(), fmt::format("there is no {} \"{}\"", kind, look.name),
                  suggest(look.name,
                          look.is_material ? keys_of(scene_.materials) : keys_of(scene_.textures)));
    }
    int depth = 1;
    path_.push_back(look);
    for (const LookName& named : named_by(look)) {
      depth = std::ssize(path_) < limits::nesting ? std::max(depth, 1 + depth_of(named))
                                                  : limits::nesting + 1;
    }
    path_.pop_back();
    if (depth > limits::nesting) {
      fail(look, fmt::format("the {}s are nested more than {} deep", kind, limits::nesting),
           "Use fewer");
    }
    return depths_[look] = depth;
  }

  int fail(const LookName& at, std::string cause, std::string remedy) {
    if (!fault_) fault_ = {at, std::move(cause), std::move(remedy)};
    return 0;
  }

  const SceneDescription& scene_;
  std::vector<LookName> path_;
  std::map<LookName, int> depths_;
  std::optional<LookFault> fault_;
};

}  // namespace

std::optional<LookFault> find_look_fault(const SceneDescription& scene) {
  return LookChecker(scene).run();
}

}  // namespace trama
