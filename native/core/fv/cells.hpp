// Passes over cells that frame a residual: the state in other terms, and the sum of fluxes.
#pragma once

#include "fv/conversion.hpp"

namespace zcfd {

// The centres beyond a mesh's edge: a boundary's, and those of the ghosts that other meshes fill, which mirror their
// cells through the face.
KERNEL(PlaceOuterCentres, rows) {
  Grid grid;
  int firstMirrorRow;

  KERNEL_FN void operator()(const Row& face) const {
    const Row outer = grid.right[face];
    if (int(outer.index) < firstMirrorRow) return;
    const FaceShape<double> shape = grid.faces[face];
    const Vector<double> centre = grid.centres[grid.left[face]], way = shape.centre - centre;
    const bool mirrors = int(outer.index) < grid.firstBoundaryRow;
    grid.centres.store(outer, centre + (mirrors ? 2.0 * way : dot(way, shape.unitNormal) * shape.unitNormal));
  }
};

KERNEL(FindPrimitives, lanes) {
  Conversion conversion;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    conversion(cell);
  }
};

KERNEL(FindConserved, rows) {
  IdealGas gas;
  Field<Primitive> primitive;
  Columns eddies, state;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto found = primitive[cell];
    state.storeRecord(cell, 0, gas.conserved(found));
    for (int k = 0; k < eddies.width; ++k) state.store(cell, flowWidth + k, found.density * eddies.load(cell, k));
  }
};

// Brings rows into the cache in one stream, ahead of a pass that would wait for each in turn.
KERNEL(FetchRows, lanes) {
  Columns field;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    row.fetch(field.data, field.width, 1);
  }
};

// The residual is the net flux out of a cell.
KERNEL(GatherFluxes, lanes) {
  Grid grid;
  Field<Conserved> flux;
  Columns residual;
  Ring fluxRing;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    auto sum = filled<Conserved>(typename At::Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto face = grid.slotFace[slot];
      sum = sum + face.sign * flux[fluxRing(face.at)];
    });
    residual.storeRecord(cell, 0, sum);
  }
};

// The first cell with a value that is not finite, or not positive where it must be; infinity if there is none.
REDUCTION(FirstUnphysicalCell, minimum, Scalar) {
  Columns state;
  // Of the first variable. The others must be positive.
  double leastEddies;

  template <class At>
  KERNEL_FN double operator()(const At& cell) const {
    const auto found = state.record<Conserved>(cell);
    const auto heat = 2.0 * found.mass * found.energy - squaredNorm(found.momentum);
    bool sound = found.mass > 0.0 && heat > 0.0 && heat < infinity;
    for (int k = flowWidth; k < state.width; ++k) {
      sound = sound && state.load(cell, k) > (k == flowWidth ? leastEddies : 0.0) && state.load(cell, k) < infinity;
    }
    return sound ? infinity : cell.index;
  }
};

}  // namespace zcfd
