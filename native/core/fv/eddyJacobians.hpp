// The turbulence model's rows of an implicit step's matrix. They hold the sources' dependence on the neighbours too,
// through the gradients: without it, a wall layer's eddy viscosity and its shear chase each other round at large steps.
#pragma once

#include "fv/faceJacobians.hpp"

namespace zcfd {

KERNEL(FindClosureSlopes, lanes) {
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Gradient> gradient;
  EddyFields turbulence;
  ClosureSlopes slopes;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    auto at = constant(turbulence.surroundings(cell, primitive[cell], transport[cell].viscosity, gradient[cell]));
    const Eddies<Real> values = turbulence[cell];
    NO_UNROLL for (int by = 0; by < byVariable + slopes.count; ++by) {
      if (slopes.count == 1 && by == byCrossGradient) continue;
      at.motion.vorticity.slope = by == byVorticity ? 1.0 : 0.0;
      at.motion.strain.slope = by == byStrain ? 1.0 : 0.0;
      at.crossGradient.slope = by == byCrossGradient ? 1.0 : 0.0;
      const auto varied = turbulence.model.close(withSlopes(values, unitRecord<Eddies, Real>(by - byVariable)), at);
      Closure<Real> found = slopesOf(varied);
      // The intermittency's trigger is all but a switch, whose slopes mislead. With its sink alone it stays in bounds.
      found.source.of[intermittencyVariable] =
          by == byVariable + intermittencyVariable ? -varied.sink.of[intermittencyVariable].value : Real(0.0);
      forEachEddy(slopes.count, [&](int k) {
        slopes.table.store(cell, slopes.sourceColumn(k, by), found.source.of[k]);
        if (by != byVariable + k) return;
        slopes.table.store(cell, slopes.eddyViscosityColumn(k), found.eddyViscosity);
        slopes.table.store(cell, slopes.diffusivityColumn(k), found.diffusivity.of[k]);
      });
    }
  }
};

// How one of a cell's equations depends, through one face, on the variables at its two sides.
struct Coupling {
  Variables<double> own, other;
};

// One face, from a cell.
struct Crossing {
  Row cell, neighbour;
  Signed<Row, double> face;
  // Its place in `FaceEntries`.
  unsigned side;
  FaceView<double> view;
  bool interior;
  // Whether the value beyond it does not just follow the cell's.
  bool held;
};

KERNEL(FindEddyJacobians, rows) {
  Grid grid;
  Unknowns unknowns;
  FaceEntries faceEntries;
  EddyFields turbulence;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  Field<Conserved> flux;
  Columns exchanges;
  ClosureSlopes slopes;
  Field<Pacing> pacing;
  Setting physicalRate;

  using Varied = Dual<double>;

  KERNEL_FN void operator()(const Row& cell) const {
    const Eddies<double> values = turbulence[cell];
    const auto seeded = [&](int k) {
      return slopesOf(kinematicsOf(withSlopes(velocityGradient(gradient[cell]), unitRecord<Matrix, double>(k))));
    };
    Pacing<double> pace = pacing[cell];
    forEachEddy(turbulence.count(), [&](int k) {
      const double scale = unknowns.eddyEquationScale(k, values);
      const Matrix<double> bySlope = recordOf<Matrix>([&](int part) {
        return slopes.ofSource(cell, k, byVorticity) * seeded(part).vorticity +
               slopes.ofSource(cell, k, byStrain) * seeded(part).strain;
      });
      Variables<double> own = filled<Variables>(0.0);
      forEachEddy(slopes.count,
                  [&](int by) { own.eddies.of[by] = -grid.volumes[cell] * slopes.ofSource(cell, k, byVariable + by); });
      grid.forEachSlot(cell, [&](const Row& slot) {
        const Row neighbour = grid.slotNeighbour[slot];
        if (neighbour.index == cell.index) return;
        const auto face = grid.slotFace[slot];
        const bool interior = int(neighbour.index) < grid.firstBoundaryRow;
        const Crossing at{cell,
                          neighbour,
                          face,
                          grid.slotFace.data[slot.index],
                          grid.view(face.at, cell, neighbour),
                          interior,
                          interior || diffusivityAt(turbulence.closure, neighbour, k) > 0.0};
        Coupling coupling{own, filled<Variables>(0.0)};
        addTransport(k, at, coupling);
        if (at.held) addSources(bySlope, slopes.ofSource(cell, k, byCrossGradient), at, coupling);
        own = coupling.own;
        if (interior) storeRow(faceEntries.block(at.side), k, scale, coupling.other, turbulence[neighbour]);
      });

      if (physicalRate.present())
        own.eddies.of[k] += physicalRate.value() * grid.volumes[cell] * primitive[cell].density;
      // A stiff equation is far out of balance when its variable is only slightly off, and would drown the others.
      double stiffness = max(own.eddies.of[k], 0.0);
      if (k == intermittencyVariable) {
        const double strain = kinematicsOf(velocityGradient(gradient[cell])).strain;
        stiffness += grid.volumes[cell] * primitive[cell].density * turbulence.model.sst.transition.fastestRate(strain);
      }
      pace.eddyWeights.of[k] = 1.0 / (1.0 / pace.weight + stiffness / unknowns.speed);
      own.eddies.of[k] += pace.eddyRates.of[k];
      storeRow(faceEntries.matrix.block(unknowns.rows[cell].index), k, scale, own, values);
    });
    pacing.store(cell, pace);
  }

  // The flow's part of `row` is by its unknowns already; the model's is by its variables, which have these `values`.
  KERNEL_FN void storeRow(BlockNumbers block, int k, double scale, Variables<double> row, const Eddies<double>& values)
      const {
    forEachEddy(turbulence.count(), [&](int by) { row.eddies.of[by] *= unknowns.eddySize(by, values); });
    UNROLL for (int column = 0; column < widthOf<Variables>; ++column) {
      if (column < unknowns.size)
        block[column * unknowns.size + flowWidth + k] = float(scale * partsOf(row).at[column]);
    }
  }

  KERNEL_FN void addTransport(int k, const Crossing& at, Coupling& coupling) const {
    const double own = turbulence.values.load(at.cell, k), other = turbulence.values.load(at.neighbour, k);
    const double massFlux = at.face.sign * flux[at.face.at].mass, upwind = massFlux > 0.0 ? own : other;
    const double convected = at.face.sign * exchanges.record<Exchange>(at.face.at, widthOf<Exchange> * k).convected;
    const double atFace = at.interior && massFlux != 0.0 ? convected / massFlux : upwind;
    // At second order the face value is taken to stay in proportion to the cell's upwind.
    const double gain = 1.0 + (atFace - upwind) / (turbulence.model.magnitude(upwind) + tiny);

    const auto slopeBy = [&](double ownSeed, double otherSeed) {
      const auto side = [&](const Row& row, double seed) {
        return ScalarSide<Varied>{
            {atFace, gain * seed},
            {diffusivityAt(turbulence.closure, row, k), seed * slopes.table.load(row, slopes.diffusivityColumn(k))}};
      };
      const Varied value(own, ownSeed);
      const Varied slope =
          (at.held ? at.view.area * at.view.inverseDistance() : 0.0) * (Varied(other, otherSeed) - value);
      const auto exchange = exchangeOf(side(at.cell, ownSeed), side(at.neighbour, otherSeed), Varied(massFlux), slope,
                                       at.view.rightShare());
      return (turbulence.model.outflow(exchange, Varied(primitive[at.cell].density), value) - massFlux * value).slope;
    };
    coupling.own.eddies.of[k] += slopeBy(1.0, 0.0);
    coupling.other.eddies.of[k] += slopeBy(0.0, 1.0);
    if (!at.interior || massFlux >= 0.0) return;

    // The mass flux's derivatives are the first row of the face's blocks.
    const auto byMass = [&](unsigned side) {
      const BlockNumbers block = faceEntries.block(side);
      return recordOf<Primitive>(
          [&](int column) { return unknowns.speed * (atFace - own) * block[column * unknowns.size]; });
    };
    coupling.other.flow = coupling.other.flow + byMass(at.side);
    coupling.own.flow = coupling.own.flow - byMass(at.side ^ 1);
  }

  // Gradients are taken to be Green and Gauss's, whatever the case uses.
  KERNEL_FN void addSources(const Matrix<double>& byVelocityGradient, double byCross, const Crossing& at,
                            Coupling& coupling) const {
    const Vector<double> weight = (at.face.sign * at.view.area * at.view.rightShare()) * at.view.face.unitNormal;
    const Vector<double> byVelocity = unknowns.speed * times(byVelocityGradient, weight);
    coupling.own.flow.velocity = coupling.own.flow.velocity + byVelocity;
    coupling.other.flow.velocity = coupling.other.flow.velocity - byVelocity;
    if (turbulence.count() == 1) return;
    forEachEddy(2, [&](int by) {
      const double own = turbulence.values.load(at.cell, by), other = turbulence.values.load(at.neighbour, by);
      const double byDifference = byCross * dot(weight, turbulence.gradients.record<Vector>(at.cell, 3 * (1 - by)));
      coupling.own.eddies.of[by] -= byDifference * relativeDifference<Varied>({own, 1.0}, {other, 0.0}).slope;
      coupling.other.eddies.of[by] -= byDifference * relativeDifference<Varied>({own, 0.0}, {other, 1.0}).slope;
    });
  }
};

}  // namespace zcfd
