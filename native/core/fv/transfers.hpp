// Multigrid's transfers between a mesh and the next coarser, whose cells are unions of its own.
#pragma once

#include "fv/eddyFields.hpp"

namespace zcfd {

// Sums over each coarse cell's children, or their mean if `volumes` is present.
KERNEL(RestrictColumns, rows) {
  Indices firstChild, children;
  Fixed<Scalar> volumes;
  Columns fine, coarse;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    for (int k = 0; k < fine.width; ++k) {
      double sum = 0.0, weights = 0.0;
      for (unsigned item = firstChild.data[cell.index]; item < firstChild.data[cell.index + 1]; ++item) {
        const At child = children[At{item}];
        const double weight = volumes.present() ? volumes[child] : 1.0;
        sum += weight * fine.load(child, k);
        weights += weight;
      }
      coarse.store(cell, k, volumes.present() ? sum / weights : sum);
    }
  }
};

// Corrections to turbulence are shared out in proportion to each child's value, so its sink counts in that proportion.
KERNEL(RestrictSinks, rows) {
  Indices firstChild, children;
  Fixed<Scalar> volumes;
  EddyFields fine;
  Columns coarse;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    Closure<double> closure = closureAt(coarse, cell);
    forEachEddy(fine.count(), [&](int k) {
      double sum = 0.0, weights = 0.0;
      for (unsigned item = firstChild.data[cell.index]; item < firstChild.data[cell.index + 1]; ++item) {
        const At child = children[At{item}];
        const double weight = volumes[child] * fine.model.magnitude(fine.values.load(child, k));
        sum += weight * closureAt(fine.closure, child).sink.of[k];
        weights += weight;
      }
      closure.sink.of[k] = sum / weights;
    });
    storeClosure(coarse, cell, closure);
  }
};

// A change to a cell's variables: to the flow's as it is, and to the turbulence model's in proportion, since
// neighbours' values may differ by orders of magnitude.
template <class Real>
struct Correction {
  Primitive<Real> flow;
  Eddies<Real> eddies;
  // 1 in cells, and 0 in boundary rows.
  Real presence;
};
LINEAR_RECORD(Correction)

// Gives each cell what its parent gained.
KERNEL(InheritCorrection, lanes) {
  IdealGas gas;
  TurbulenceModel model;
  double flowFactor, transportFactor;
  Indices parent;
  Columns before, after;
  Field<Correction> correction;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const auto coarse = parent[cell];
    const Primitive<Real> was = gas.primitive(before.record<Conserved>(coarse));
    const Primitive<Real> is = gas.primitive(after.record<Conserved>(coarse));
    Correction<Real> found{flowFactor * (is - was), filled<Eddies>(Real(0.0)), Real(1.0)};
    forEachEddy(before.width - flowWidth, [&](int k) {
      const Real from = before.load(coarse, flowWidth + k) / was.density;
      found.eddies.of[k] =
          transportFactor * (after.load(coarse, flowWidth + k) / is.density - from) / model.magnitude(from);
    });
    correction.store(cell, found);
  }
};

// The steps between coarse cells hold waves that are too short for the coarse mesh and too long for the fine one to
// damp.
KERNEL(SmoothCorrection, lanes) {
  Grid grid;
  Field<Correction> from, to;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    auto sum = filled<Correction>(Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      sum = sum + grid.faces[grid.slotFace[slot].at].area * from[grid.slotNeighbour[slot]];
    });
    const Correction<Real> own = from[cell];
    to.store(cell, own + (0.6 / (sum.presence + tiny)) * (sum - sum.presence * own));
  }
};

// A correction is only a guess, so a large one is cut down.
KERNEL(ApplyCorrection, lanes) {
  IdealGas gas;
  TurbulenceModel model;
  Field<Correction> correction;
  Columns state;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    constexpr double mostShare = 0.2;
    const Correction<Real> change = correction[cell];
    const Primitive<Real> start = gas.primitive(state.record<Conserved>(cell));
    const Real size = max(abs(change.flow.density) / start.density, abs(change.flow.pressure) / start.pressure);
    const Primitive<Real> next = start + (mostShare / max(size, Real(mostShare))) * change.flow;
    forEachEddy(state.width - flowWidth, [&](int k) {
      const Real value = state.load(cell, flowWidth + k) / start.density;
      const Real share = min(max(change.eddies.of[k], Real(-mostShare)), Real(mostShare));
      state.store(cell, flowWidth + k, next.density * (value + share * model.magnitude(value)));
    });
    state.storeRecord(cell, 0, gas.conserved(next));
  }
};

}  // namespace zcfd
