// The time term of an implicit step, and the weight of each cell's equations.
#pragma once

#include "fv/faceJacobians.hpp"

namespace zcfd {

template <class Real>
struct CellShape {
  // The geometric mean of the areas that it shows along its principal axes, and their plain mean over that.
  Real area, stretch;
};

KERNEL(FindCellShapes, rows) {
  Grid grid;
  Vector<double> planeNormal;
  Fixed<CellShape> shapes;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    Matrix<double> sum = filled<Matrix>(0.0);
    grid.forEachSlot(cell, [&](const At& slot) {
      const FaceShape<double> face = grid.faces[grid.slotFace[slot].at];
      sum = sum + outer(face.area * face.unitNormal, face.unitNormal);
    });
    const double dimensions = squaredNorm(planeNormal) > 0.0 ? 2.0 : 3.0, mean = trace(sum) / dimensions;
    if (mean == 0.0) return shapes.store(cell, {1.0, 1.0});
    sum = map(sum, [&](double part) { return part / mean; }) + outer(planeNormal, planeNormal);
    const double stretch = pow(max(dot(sum.x, cross(sum.y, sum.z)), 1e-14), -1.0 / dimensions);
    shapes.store(cell, {mean / stretch, stretch});
  }
};

template <class Real>
struct Pace {
  // CFL numbers, or time steps where there is no `unitStep`.
  Real flow, transport;
  // The share of a source's own growth that is added to the time term, so that a long step cannot turn it round.
  Real damping;
};

KERNEL(FindPacing, lanes) {
  Fixed<Pace> pace;
  // Whether a thin cell's step follows its mean size and not its thickness.
  int byMeanSize, eddyCount;
  Fixed<Scalar> volumes;
  Fixed<CellShape> shapes;
  Field<Scalar> unitStep;
  // A cell's step is divided by one more than this, though not to below a CFL number of 1.
  Field<Shares> restraints;
  Field<Primitive> primitive;
  ClosureSlopes slopes;
  Field<Pacing> pacing;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Pace<double> steps = pace[Row{0}];
    const auto shape = shapes[cell];
    Real unitRate = volumes[cell];
    if (unitStep.present()) unitRate = unitRate / unitStep[cell];
    if (byMeanSize) unitRate = unitRate / shape.stretch;
    const auto rate = [&](double step, const Real& restraint) {
      return unitRate * min((1.0 + restraint) * (1.0 / step), Real(max(1.0, 1.0 / step)));
    };
    const Shares<Real> restraint = restraints[cell];
    const Real weight = 1.0 / shape.area;
    Pacing<Real> found{weight, filled<Eddies>(weight), rate(steps.flow, restraint.flow), filled<Eddies>(Real(0.0))};
    forEachEddy(eddyCount, [&](int k) {
      found.eddyRates.of[k] = primitive[cell].density * rate(steps.transport, restraint.eddies) +
                              steps.damping * volumes[cell] * max(slopes.ofSource(cell, k, byVariable + k), Real(0.0));
    });
    pacing.store(cell, found);
  }
};

// What leaves one cell enters another, so a cell's effect on itself is the opposite of its effects on the rest.
KERNEL(GatherDiagonals, rows) {
  Grid grid;
  Unknowns unknowns;
  FaceEntries faceEntries;
  Field<Primitive> primitive;
  Field<Pacing> pacing;
  Setting physicalRate;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const BlockNumbers diagonal = faceEntries.matrix.block(unknowns.rows[cell].index);
    withSize(unknowns.size, [&](auto sized) {
      Block<decltype(sized)::value> sum;
      sum.clear();
      grid.forEachSlot(cell,
                       [&](const At& slot) { sum.add(-1.0f, faceEntries.block(grid.slotFace.data[slot.index] ^ 1)); });
      sum.store(diagonal);
    });
    UNROLL for (int column = 0; column < flowWidth; ++column) {
      const Primitive<double> seed = unknowns.flowChange(unitRecord<Primitive, double>(column));
      Conserved<double> gained = pacing[cell].flowRate * unknowns.accumulation(primitive[cell], seed);
      // Physical time is never preconditioned.
      if (physicalRate.present())
        gained = gained + (physicalRate.value() * grid.volumes[cell]) *
                              slopesOf(unknowns.gas.conserved(withSlopes(primitive[cell], seed)));
      const auto parts = partsOf(unknowns.flowEquations(gained));
      UNROLL for (int k = 0; k < flowWidth; ++k) diagonal[column * unknowns.size + k] += float(parts.at[k]);
    }
  }
};

}  // namespace zcfd
