// How a `Closure` and its derivatives are stored: with columns for only the variables that the model has.
#pragma once

#include "kernel/kernel.hpp"
#include "physics/eddies.hpp"

namespace zcfd {

// The three numbers that come first, and then three for each variable.
template <class At>
KERNEL_FN auto closureAt(const Columns& closure, const At& cell) {
  auto found = filled<Closure>(decltype(closure.load(cell, 0))(0.0));
  if (!closure.present()) return found;
  found.eddyViscosity = closure.load(cell, 0);
  found.blending = closure.load(cell, 1);
  found.resolved = closure.load(cell, 2);
  forEachEddy(closure.width / 3 - 1, [&](int k) {
    found.diffusivity.of[k] = closure.load(cell, 3 * k + 3);
    found.source.of[k] = closure.load(cell, 3 * k + 4);
    found.sink.of[k] = closure.load(cell, 3 * k + 5);
  });
  return found;
}

template <class At>
KERNEL_FN auto diffusivityAt(const Columns& closure, const At& cell, int k) {
  return closure.load(cell, 3 * k + 3);
}

template <class At, class Real>
KERNEL_FN void storeClosure(const Columns& closure, const At& cell, const Closure<Real>& value) {
  closure.storeRecord<Vector>(cell, 0, {value.eddyViscosity, value.blending, value.resolved});
  forEachEddy(closure.width / 3 - 1, [&](int k) {
    closure.storeRecord<Vector>(cell, 3 * k + 3, {value.diffusivity.of[k], value.source.of[k], value.sink.of[k]});
  });
}

// What a source depends on: the model's own variables follow these.
constexpr int byVorticity = 0, byStrain = 1, byCrossGradient = 2, byVariable = 3;

// For each variable: the derivatives by it of the eddy viscosity and of its own diffusivity, and those of its source.
struct ClosureSlopes {
  Columns table;
  int count;

  KERNEL_FN int eddyViscosityColumn(int k) const { return k * (2 + byVariable + count); }
  KERNEL_FN int diffusivityColumn(int k) const { return eddyViscosityColumn(k) + 1; }
  KERNEL_FN int sourceColumn(int k, int by) const { return eddyViscosityColumn(k) + 2 + by; }

  template <class At>
  KERNEL_FN auto ofSource(const At& cell, int k, int by) const {
    return table.load(cell, sourceColumn(k, by));
  }
};

}  // namespace zcfd
