// Passes over cells that frame a residual: the state in other terms, the sum of fluxes, the time step.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

KERNEL(FindPrimitives, lanes) {
  IdealGas gas;
  Field<Conserved> state;
  Field<Primitive> primitive;
  // Absent in inviscid flow.
  Field<Transport> transport;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto found = gas.primitive(state[cell]);
    primitive.store(cell, found);
    if (transport.present()) transport.store(cell, gas.transport(found));
  }
};

KERNEL(FindConserved, rows) {
  IdealGas gas;
  Field<Primitive> primitive;
  Field<Conserved> state;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    state.store(cell, gas.conserved(primitive[cell]));
  }
};

// The residual is the net flux out of a cell.
KERNEL(GatherFluxes, lanes) {
  Grid grid;
  Field<Conserved> flux;
  Field<Conserved> residual;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    auto sum = filled<Conserved>(typename At::Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto face = grid.slotFace[slot];
      sum = sum + face.sign * flux[face.at];
    });
    residual.store(cell, sum);
  }
};

// The local time step at a CFL number of 1, which on a line of equal cells is the time a wave takes to cross one.
KERNEL(FindUnitSteps, lanes) {
  Grid grid;
  IdealGas gas;
  double viscousFactor;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Scalar> unitStep;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Primitive<Real> state = primitive[cell];
    const Real sound = gas.soundSpeed(state);
    const auto volume = grid.volumes[cell];
    Real diffusivity(0.0);
    if (transport.present()) {
      const double fastest = max(4.0 / 3.0, gas.conduction / gas.heatCapacity);
      diffusivity = (viscousFactor * fastest) * transport[cell].viscosity / state.density;
    }
    const auto centre = grid.centres[cell];
    Real rate(0.0);
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto face = grid.faces[grid.slotFace[slot].at];
      Real speed = 0.5 * (abs(dot(state.velocity, face.unitNormal)) + sound);
      if (transport.present()) {
        const auto inside = abs(dot(face.centre - centre, face.unitNormal));
        const auto outside = abs(dot(face.centre - grid.centres[grid.slotNeighbour[slot]], face.unitNormal));
        speed = speed + diffusivity / (inside + outside + tiny);
      }
      rate = rate + face.area * speed;
    });
    unitStep.store(cell, volume / rate);
  }
};

// The first cell whose density or pressure is not a positive, finite number; infinity if there is none.
REDUCTION(FirstUnphysicalCell, minimum, Scalar) {
  Field<Conserved> state;

  template <class At>
  KERNEL_FN double operator()(const At& cell) const {
    const auto found = state[cell];
    const auto heat = 2.0 * found.mass * found.energy - squaredNorm(found.momentum);
    return found.mass > 0.0 && heat > 0.0 && heat < infinity ? infinity : cell.index;
  }
};

}  // namespace zcfd
