// Sources of sound that are known only every few time steps, and are cubic in time between.
#pragma once

#include "kernel/kernel.hpp"
#include "physics/sound.hpp"

namespace zcfd {

template <class Real>
struct SampleClock {
  // From the second of the four samples to the start of the step in hand.
  Real steps;
  // The place in the ring of the first.
  Real oldest;
};

struct Samples {
  // Four runs of `count` rows.
  Columns ring;
  Fixed<SampleClock> clock;
  int count;
  // The steps between two samples, and the share of the step in hand that has passed.
  double period, passed;

  template <template <class> class Record>
  KERNEL_FN Record<double> at(unsigned item) const {
    const SampleClock<double> now = clock[Row{0}];
    const double x = (now.steps + passed) / period;
    const double weights[4] = {-x * (x - 1.0) * (x - 2.0) / 6.0, (x + 1.0) * (x - 1.0) * (x - 2.0) / 2.0,
                               -(x + 1.0) * x * (x - 2.0) / 2.0, (x + 1.0) * x * (x - 1.0) / 6.0};
    return recordOf<Record>([&](int column) {
      double sum = 0.0;
      UNROLL for (unsigned k = 0; k < 4; ++k) sum +=
          weights[k] * ring.load(Row{(unsigned(now.oldest) + k) % 4 * count + item}, column);
      return sum;
    });
  }
};

// A sample has an acceleration, and a rate at which volume is added. Without `volumes`, the result is just their sum.
KERNEL(AddSoundSources, rows) {
  Samples samples;
  // No row is listed twice.
  Indices rows;
  IdealGas gas;
  Fixed<Primitive> mean;
  Fixed<Scalar> volumes;
  Field<Wave> residual;

  KERNEL_FN void operator()(const Row& item) const {
    const Row node = rows[item];
    Wave<double> source = samples.at<Wave>(item.index);
    if (volumes.present())
      source = -volumes[node] * Wave<double>{source.velocity, gas.gamma * mean[node].pressure * source.pressure};
    residual.store(node, residual[node] + source);
  }
};

KERNEL(ShowSamples, rows) {
  Samples samples;
  int firstItem;
  Field<Wave> shown;

  KERNEL_FN void operator()(const Row& row) const { shown.store(row, samples.at<Wave>(firstItem + row.index)); }
};

}  // namespace zcfd
