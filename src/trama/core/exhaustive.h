#pragma once

// Means to handle every case of an enum or a variant, so that a forgotten one fails to compile.
// The build makes a missing `case` an error, as long as the `switch` has no `default`.

#include <array>
#include <cstddef>
#include <stdexcept>

namespace trama {

/// For std::visit(), from one lambda for each alternative. None of them should take `auto`.
template <typename... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <typename... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

/// Follows a `switch` in which every case returns.
[[noreturn]] inline void unreachable() { throw std::logic_error("an enum has no such value"); }

/// The array of `*describe(value)` for the values 0, 1, 2... of an enum. `describe` is a `switch`
/// that gives an optional, which is empty for what is no value.
template <typename Enum, auto describe>
constexpr auto tabulate_enum() {
  constexpr std::size_t count = [] {
    std::size_t known = 0;
    while (describe(static_cast<Enum>(known))) ++known;
    return known;
  }();
  std::array<typename decltype(describe(Enum{}))::value_type, count> table{};
  for (std::size_t i = 0; i < count; ++i) table[i] = *describe(static_cast<Enum>(i));
  return table;
}

}  // namespace trama
