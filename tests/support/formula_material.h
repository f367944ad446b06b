#pragma once

#include "trama/material/measured_material.h"

namespace trama::test {

/// The base of materials that answer with a formula, and pass for a measured one.
class FormulaMaterial : public MeasuredMaterial {
 public:
  explicit FormulaMaterial(MaterialInfo info = {.width = 16, .height = 16})
      : info_(std::move(info)) {}

  const MaterialInfo& info() const override { return info_; }
  std::vector<Finding> describe() const override { return {}; }
  void write(ChunkWriter& /*chunks*/) const override {}

 private:
  MaterialInfo info_;
};

}  // namespace trama::test
