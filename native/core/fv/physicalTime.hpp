// What a step of physical time adds to the steady equations, and averages over such steps.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

// Of a cell that deforms: its volume at the end of the step, and what its faces sweep in this step and the last.
template <class Real>
struct Growth {
  Real volume, latest, earlier;

  KERNEL_FN Real volumeAt(double passed) const { return volume - (1.0 - passed) * latest; }
};

// A backward difference is a rate times the state's distance from this one.
KERNEL(FindTimeTarget, lanes) {
  double lead;
  // The columns from this one on must stay positive. One that is falling fast would be led below zero.
  int firstPositive;
  Fixed<Growth> growth;
  Columns last, beforeLast, target;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    for (int k = 0; k < target.width; ++k) {
      auto own = last.load(cell, k), earlier = beforeLast.load(cell, k);
      // What is differenced is the cell's content, here for each unit of its new volume.
      if (growth.present()) {
        const auto sizes = growth[cell];
        own = own * (sizes.volumeAt(0.0) / sizes.volume);
        earlier = earlier * ((sizes.volumeAt(0.0) - sizes.earlier) / sizes.volume);
      }
      const auto led = own + lead * (own - earlier);
      target.store(cell, k, k >= firstPositive ? max(led, 0.25 * own) : led);
    }
  }
};

// `TakeStage` for the contents of cells that deform. The latest state is `from` of the way through the step, and the
// result `to`.
KERNEL(TakeGrowingStage, lanes) {
  double latestWeight, stepWeight, from, to;
  Setting step;
  Fixed<Growth> growth;
  Columns start, latest, residual, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto sizes = growth[cell];
    for (int k = 0; k < start.width; ++k) {
      const auto first = start.load(cell, k);
      auto change = -stepWeight * (step.value() * residual.load(cell, k) + sizes.latest * first);
      if (latestWeight != 0.0) change = change + latestWeight * sizes.volumeAt(from) * (latest.load(cell, k) - first);
      result.store(cell, k, first + change / sizes.volumeAt(to));
    }
  }
};

// A coarse mesh has no `target`, since its forcing takes the place of any constant.
KERNEL(AddTimeTerm, lanes) {
  Setting physicalRate;
  Fixed<Scalar> volumes;
  Columns state, target, residual;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto weight = physicalRate.value() * volumes[cell];
    for (int k = 0; k < residual.width; ++k) {
      const auto own = state.load(cell, k);
      residual.store(cell, k, residual.load(cell, k) + weight * (target.width > 0 ? own - target.load(cell, k) : own));
    }
  }
};

template <class Real>
struct Averaged {
  Vector<Real> velocity;
  Real pressure, temperature;
};
LINEAR_RECORD(Averaged)

template <class Real>
struct Statistics {
  Averaged<Real> mean, variance;
};

// West's (1979) update, which keeps the digits of a small fluctuation. `share` is this sample's of all the weight.
// On a mesh that turns, the mean velocity turns with it, and the variances are along the mesh's own axes.
KERNEL(AddSample, rows) {
  double share;
  // Of the mesh now, and since the last sample.
  Matrix<double> rotation, turn;
  // On an overset mesh each cell has its own span of time, since it takes no samples inside a body.
  Fixed<Scalar> roles, spans;
  double length;
  Field<Primitive> primitive;
  Field<Statistics> statistics;

  KERNEL_FN void operator()(const Row& cell) const {
    const Primitive<double> state = primitive[cell];
    Statistics<double> was = statistics[cell];
    was.mean.velocity = times(turn, was.mean.velocity);
    double own = share;
    if (spans.present()) {
      const double taken = roles[cell] == 0.0 ? 0.0 : length, span = spans[cell] + taken;
      spans.store(cell, span);
      own = span > 0.0 ? taken / span : 1.0;
    }
    const Averaged<double> gap =
        Averaged<double>{state.velocity, state.pressure, state.pressure / state.density} - was.mean;
    const Averaged<double> seen{transposeTimes(rotation, gap.velocity), gap.pressure, gap.temperature};
    const Averaged<double> squares = map(seen, [](double part) { return square(part); });
    statistics.store(cell, {was.mean + own * gap, (1.0 - own) * (was.variance + own * squares)});
  }
};

}  // namespace zcfd
