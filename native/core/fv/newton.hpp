// The passes of an implicit step that go between states and the vectors of its linear system.
#pragma once

#include "fv/unknowns.hpp"

namespace zcfd {

KERNEL(Perturb, lanes) {
  Unknowns unknowns;
  Setting step;
  Singles direction;
  Columns state, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto start = unknowns.variables(state, cell);
    const auto change = unknowns.change(unknowns.load<Variables>(direction, cell), start);
    unknowns.storeState(result, cell, zip(start, change, [&](auto from, auto by) { return from + step.value() * by; }));
  }
};

// The weighted equations of a step: (R(moved) - R(state)) / step + the time term of `direction`. Without `residual` the
// second term is left out, and without `direction` the third.
KERNEL(FindImbalance, lanes) {
  Unknowns unknowns;
  Setting step;
  Field<Pacing> pacing;
  Columns state, residual, moved, movedResidual;
  Singles direction, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Pacing<Real> pace = pacing[cell];
    const Variables<Real> start = unknowns.variables(state, cell);
    Equations<Real> sum = equations(cell, moved, movedResidual);
    if (residual.width > 0) sum = zip(sum, equations(cell, state, residual), [](Real a, Real b) { return a - b; });
    sum = map(sum, [&](Real a) { return (1.0 / step.value()) * a; });
    if (direction.present()) {
      const Variables<Real> change = unknowns.change(unknowns.load<Variables>(direction, cell), start);
      sum.flow = sum.flow + pace.flowRate * unknowns.accumulation(start.flow, change.flow);
      forEachEddy(unknowns.eddyCount(),
                  [&](int k) { sum.eddies.of[k] = sum.eddies.of[k] + pace.eddyRates.of[k] * change.eddies.of[k]; });
    }
    sum.flow = pace.weight * unknowns.flowEquations(sum.flow);
    forEachEddy(unknowns.eddyCount(), [&](int k) {
      sum.eddies.of[k] = pace.eddyWeights.of[k] * unknowns.eddyEquationScale(k, start.eddies) * sum.eddies.of[k];
    });
    unknowns.store(result, cell, sum);
  }

  template <class At, class Real = typename At::Real>
  KERNEL_FN Equations<Real> equations(const At& cell, const Columns& at, const Columns& net) const {
    Equations<Real> found{net.record<Conserved>(cell), filled<Eddies>(Real(0.0))};
    forEachEddy(unknowns.eddyCount(), [&](int k) {
      found.eddies.of[k] =
          net.load(cell, flowWidth + k) - at.load(cell, flowWidth + k) / at.load(cell, 0) * found.flow.mass;
    });
    return found;
  }
};

// The matrix holds the equations without their weights, so that sums of its rows are conservative.
KERNEL(Reweight, rows) {
  Unknowns unknowns;
  Field<Pacing> pacing;
  // Whether weights are taken off `from`, or put on.
  int removes;
  Singles from, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const int stride = paddedSize(unknowns.size);
    const Offset first = Offset(unknowns.rows[cell].index) * stride;
    const Pacing<double> pace = pacing[cell];
    const float flow = float(pace.weight);
    const auto eddy = [&](int k) { return float(pace.eddyWeights.of[k]); };
    const Quad weights[] = {quadOf(flow), Quad{flow, eddy(0), eddy(1), eddy(2)}, quadOf(eddy(3))};
    UNROLL for (int q = 0; q < 3; ++q) {
      if (4 * q >= stride) return;
      const Quad values = loadQuad(from.data + first + 4 * q);
      storeQuad(result.data + first + 4 * q, removes ? values / weights[q] : values * weights[q]);
    }
  }
};

// Moves by `step` times `direction`, but in each cell no further than is safe. `taken` is the move made.
KERNEL(Advance, lanes) {
  Unknowns unknowns;
  TurbulenceModel model;
  Setting step;
  Singles direction, taken;
  Columns state, result;
  // The share of its move that each cell kept.
  Field<Shares> kept;

  // Of density and pressure; of speed; and of a turbulence variable's size. Omega's destruction never calls for more
  // than half.
  static constexpr double mostShare = 0.2, mostSpeed = 0.5, mostRise = 2.0, deepestOmegaFall = 0.5;
  // A smaller change of turbulence is held back too, but is no sign of trouble.
  static constexpr double notable = 0.05;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Variables<Real> start = unknowns.variables(state, cell);
    Variables<Real> unknown = map(unknowns.load<Variables>(direction, cell), [&](Real a) { return step.value() * a; });
    const Variables<Real> wanted = unknowns.change(unknown, start);
    const Real thermal =
        max(abs(wanted.flow.density) / start.flow.density, abs(wanted.flow.pressure) / start.flow.pressure);
    const Real kinetic =
        sqrt(squaredNorm(wanted.flow.velocity) / (square(unknowns.speed) + squaredNorm(start.flow.velocity)));
    Shares<Real> shares{1.0 / max(max(thermal * (1.0 / mostShare), kinetic * (1.0 / mostSpeed)), Real(1.0)), Real(1.0)};
    unknown.flow = shares.flow * unknown.flow;
    forEachEddy(unknowns.eddyCount(), [&](int k) {
      const Real value = start.eddies.of[k], change = wanted.eddies.of[k];
      const Real size = unknowns.eddySize(k, start.eddies);
      const Real room =
          select(change < 0.0,
                 (k == 1 ? deepestOmegaFall : deepestFall) * max(model.magnitude(value) - 1e-30, Real(0.0)),
                 mostRise * size) +
          tiny;
      const Real share = room / max(abs(change), room);
      unknown.eddies.of[k] = share * unknown.eddies.of[k];
      shares.eddies = min(shares.eddies, select(abs(change) > notable * size, share, Real(1.0)));
    });
    unknowns.storeState(result, cell,
                        zip(start, unknowns.change(unknown, start), [](Real a, Real b) { return a + b; }));
    unknowns.store(taken, cell, unknown);
    kept.store(cell, shares);
  }
};

REDUCTION(CountShortened, sum, Shares) {
  Field<Shares> kept;

  template <class At>
  KERNEL_FN Shares<double> operator()(const At& cell) const {
    return map(kept[cell], [](double share) { return share < 1.0 ? 1.0 : 0.0; });
  }
};

// A cell whose move was shortened takes a shorter time step next, and then recovers.
KERNEL(UpdateRestraints, lanes) {
  Field<Shares> kept, restraints;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    restraints.store(cell, zip(restraints[cell], kept[cell], [&](Real was, Real share) {
                       return select(share < 1.0, min(2.0 * (was + 1.0) / max(share, Real(0.1)), Real(1e8)) - 1.0,
                                     0.5 * was);
                     }));
  }
};

}  // namespace zcfd
