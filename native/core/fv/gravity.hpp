// The weight of the gas, in a form that balances the fluxes of the grid's `Atmosphere` exactly (Xing and Shu, 2013).
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

// A cell's weight for each unit of levelled density.
KERNEL(FindPulls, rows) {
  Grid grid;
  double temperature;
  // The part of gravity that no atmosphere can bear, since the mesh repeats along it.
  Vector<double> unborne;
  Fixed<Vector> pulls;

  KERNEL_FN void operator()(const Row& cell) const {
    const double own = grid.atmosphere.level(grid.centres[cell]);
    Vector<double> pull = (own * grid.volumes[cell]) * unborne;
    grid.forEachSlot(cell, [&](const Row& slot) {
      const auto face = grid.slotFace[slot];
      const FaceShape<double> shape = grid.faces[face.at];
      pull = pull + (temperature * (grid.levelOf(face.at) - own) * face.sign * shape.area) * shape.unitNormal;
    });
    pulls.store(cell, pull);
  }
};

KERNEL(LevelStates, lanes) {
  Grid grid;
  Field<Primitive> primitive, levelled;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    levelled.store(cell, compressed(primitive[cell], 1.0 / grid.atmosphere.level(grid.centres[cell])));
  }
};

KERNEL(AddWeight, lanes) {
  Fixed<Vector> pulls;
  Field<Primitive> levelled;
  Columns residual;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto state = levelled[cell];
    const auto weight = state.density * pulls[cell];
    const auto net = residual.record<Conserved>(cell);
    residual.storeRecord<Conserved>(cell, 0,
                                    {net.mass, net.momentum - weight, net.energy - dot(weight, state.velocity)});
  }
};

}  // namespace zcfd
