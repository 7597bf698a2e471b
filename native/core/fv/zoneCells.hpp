// Passes over the cells of fluid zones. No cell is listed twice.
#pragma once

#include "fv/faceJacobians.hpp"
#include "physics/zones.hpp"

namespace zcfd {

struct ZoneCells {
  Indices cells;
  Fixed<ZoneTerms> terms;
  // Above zero once the mesh itself turns, so that the axes of its velocities no longer do.
  Setting underWay;

  KERNEL_FN ZoneTerms<double> sourceTerms(const Row& item) const {
    ZoneTerms<double> found = terms[item];
    if (underWay.present() && underWay.value() > 0.0) found.spin = zeroVector<double>();
    return found;
  }
};

KERNEL(AddZoneSources, rows) {
  Grid grid;
  IdealGas gas;
  ZoneCells zones;
  Field<Primitive> primitive;
  Columns eddies, residual;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = zones.cells[item];
    const ZoneTerms<double> zone = zones.sourceTerms(item);
    const Primitive<double> state = primitive[cell];
    const double volume = grid.volumes[cell];
    residual.storeRecord(cell, 0, residual.record<Conserved>(cell) - volume * zoneSource(zone, state, gas));
    for (int k = 0; k < eddies.width; ++k) {
      const double swollen = volume * zone.dilation * state.density * eddies.load(cell, k);
      residual.store(cell, flowWidth + k, residual.load(cell, flowWidth + k) + swollen);
    }
  }
};

// Explicit stages must follow the turning of a frame, and the stiffness of a resistance.
KERNEL(ShortenZoneSteps, rows) {
  IdealGas gas;
  ZoneCells zones;
  Field<Primitive> primitive;
  Field<Scalar> unitStep;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = zones.cells[item];
    const ZoneTerms<double> zone = zones.terms[item];
    const Primitive<double> state = primitive[cell];
    const double rate = sqrt(squaredNorm(zone.spin)) + 2.0 * resistance(zone.drag, state, gas) / state.density;
    unitStep.store(cell, 1.0 / (1.0 / unitStep[cell] + rate));
  }
};

KERNEL(AddZoneJacobians, rows) {
  Grid grid;
  Unknowns unknowns;
  FaceEntries faceEntries;
  ZoneCells zones;
  Field<Primitive> primitive;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = zones.cells[item];
    const BlockNumbers diagonal = faceEntries.matrix.block(unknowns.rows[cell].index);
    NO_UNROLL for (int column = 0; column < flowWidth; ++column) {
      const auto state = withSlopes(primitive[cell], unknowns.flowChange(unitRecord<Primitive, double>(column)));
      const auto slope = slopesOf(zoneSource(zones.sourceTerms(item), state, unknowns.gas));
      const auto parts = partsOf(grid.volumes[cell] * unknowns.flowEquations(slope));
      UNROLL for (int k = 0; k < flowWidth; ++k) diagonal[column * unknowns.size + k] -= float(parts.at[k]);
    }
  }
};

// A velocity gradient that is steady in a turning frame turns with it.
KERNEL(AddFrameTurning, rows) {
  ZoneCells zones;
  Field<Gradient> gradient;
  EddyFields turbulence;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = zones.cells[item];
    const Vector<double> spin = zones.terms[item].spin;
    const Matrix<double> slope = velocityGradient(gradient[cell]);
    const auto along = [&](const Vector<double>& axis) {
      return cross(spin, times(slope, axis)) - times(slope, cross(spin, axis));
    };
    const Matrix<double> rate{along({1.0, 0.0, 0.0}), along({0.0, 1.0, 0.0}), along({0.0, 0.0, 1.0})};
    turbulence.turning.store(cell, turbulence.turning[cell] + axesTurning(slope, rate));
  }
};

}  // namespace zcfd
