// Forces that the host works out from a few weighted means of the flow, as an actuator disc's are.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

// Weighted sums over some cells.
template <class Real>
struct FlowSample {
  Real mass;
  Vector<Real> momentum;
  // Density times the first turbulence variable.
  Real eddies;
  // The weight of the cells that an overset run does not solve.
  Real unsolved;
};
LINEAR_RECORD(FlowSample)

KERNEL(SampleFlow, rows) {
  Indices firstTerm, cells;
  Fixed<Scalar> weights;
  Field<Scalar> roles;
  Columns state;
  Field<FlowSample> samples;

  KERNEL_FN void operator()(const Row& sample) const {
    auto sum = filled<FlowSample>(0.0);
    for (Row term = firstTerm[sample]; term.index < firstTerm.data[sample.index + 1]; ++term.index) {
      const Row cell = cells[term];
      const Conserved<double> flow = state.record<Conserved>(cell);
      const double eddies = state.width > flowWidth ? state.load(cell, flowWidth) : 0.0;
      const double unsolved = roles.present() && roles[cell] <= 0.0 ? 1.0 : 0.0;
      sum = sum + weights[term] * FlowSample<double>{flow.mass, flow.momentum, eddies, unsolved};
    }
    samples.store(sample, sum);
  }
};

// A load is three vectors, and a cell takes a share of each.
KERNEL(SpreadLoads, rows) {
  Indices firstTerm, sources;
  Fixed<Vector> shares;
  Field<Matrix> loads;
  Field<Vector> forces;

  KERNEL_FN void operator()(const Row& item) const {
    Vector<double> sum = zeroVector<double>();
    for (Row term = firstTerm[item]; term.index < firstTerm.data[item.index + 1]; ++term.index)
      sum = sum + times(loads[sources[term]], shares[term]);
    forces.store(item, sum);
  }
};

// The force works at the fluid's own speed, so it makes no entropy. No cell is listed twice.
KERNEL(AddBodyForces, rows) {
  Indices cells;
  Field<Vector> forces;
  double sign;
  Field<Primitive> primitive;
  Columns residual;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = cells[item];
    const Vector<double> force = sign * forces[item];
    const Conserved<double> source{0.0, force, dot(force, primitive[cell].velocity)};
    residual.storeRecord(cell, 0, residual.record<Conserved>(cell) - source);
  }
};

}  // namespace zcfd
