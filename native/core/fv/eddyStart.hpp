// The values with which a turbulence model starts.
#pragma once

#include "fv/eddyFields.hpp"

namespace zcfd {

// Turns ratios of viscosities into SA's variable over the kinematic viscosity.
KERNEL(InvertViscosityRatios, rows) {
  Fixed<Scalar> values;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    values.store(item, sa::chiFor(values[item]));
  }
};

// Turns intensities, in per cent, into the Reynolds numbers at which they bring transition on.
KERNEL(FindOnsets, rows) {
  Fixed<Scalar> values;

  KERNEL_FN void operator()(const Row& item) const { values.store(item, onset::reynolds(values[item], 0.0)); }
};

// Raises omega to the value that a wall gives it. From the free stream's, the first steps would be spent on that alone,
// and k would grow without check meanwhile.
KERNEL(RaiseWallOmega, rows) {
  IdealGas gas;
  EddyFields turbulence;
  Columns state;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const double viscosity = gas.transport(gas.primitive(state.record<Conserved>(cell))).viscosity;
    const double nearWall = turbulence.model.sst.sublayerOmega(viscosity, turbulence.wallDistance[cell]);
    state.store(cell, flowWidth + 1, state.load(cell, flowWidth + 1) + nearWall);
  }
};

// Keeps the flow of a checkpoint that has another model, or none. `stored` has its turbulence, if it is to be used.
KERNEL(AdoptEddies, rows) {
  IdealGas gas;
  Eddies<double> initial;
  Columns stored, state;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const Conserved<double> flow = stored.record<Conserved>(cell);
    state.storeRecord(cell, 0, flow);
    forEachEddy(state.width - flowWidth, [&](int k) { state.store(cell, flowWidth + k, flow.mass * initial.of[k]); });
    if (stored.width == flowWidth) return;
    if (state.width > flowWidth + 1) {
      for (int k = flowWidth; k < flowWidth + turbulentVariables; ++k) state.store(cell, k, stored.load(cell, k));
      return;
    }
    // SA from SA-neg, or else from SST.
    double working = stored.load(cell, flowWidth);
    if (stored.width > flowWidth + 1) {
      const double viscosity = gas.transport(gas.primitive(flow)).viscosity;
      working = viscosity * sa::chiFor(flow.mass * working / (stored.load(cell, flowWidth + 1) * viscosity));
    }
    state.store(cell, flowWidth, working > 0.0 ? working : 0.01 * flow.mass * initial.of[0]);
  }
};

}  // namespace zcfd
