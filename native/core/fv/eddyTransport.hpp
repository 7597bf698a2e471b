// The transport of a turbulence model's variables, on the mass fluxes of the flow.
//
// Whatever takes from a cell is bounded by a multiple of what the cell holds. The steady solution is then positive on
// any mesh, and no clipping stands between an iteration and its convergence.
#pragma once

#include "fv/eddyFields.hpp"
#include "fv/patch.hpp"

namespace zcfd {

KERNEL(FindEddyExchanges, lanes) {
  Grid grid;
  EddyFields turbulence;
  int secondOrder;
  Field<Conserved> flux;
  // An `Exchange` for each variable.
  Columns exchanges;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const auto leftCell = grid.left[face], rightCell = grid.right[face];
    const auto view = grid.view(face, leftCell, rightCell);
    const auto across = view.leftToRight();
    const auto inverseDistance = view.inverseDistance(), share = view.leftDistance() * inverseDistance;
    const auto skew = view.face.unitNormal - inverseDistance * across;
    const Real massFlux = flux[face].mass;
    const auto fromLeft = massFlux > 0.0;

    forEachEddy(turbulence.count(), [&](int k) {
      const Real left = turbulence.values.load(leftCell, k), right = turbulence.values.load(rightCell, k);
      const Vector<Real> leftSlope = turbulence.gradients.template record<Vector>(leftCell, 3 * k);
      const Vector<Real> rightSlope = turbulence.gradients.template record<Vector>(rightCell, 3 * k);
      const Real leftSize = turbulence.model.magnitude(left), rightSize = turbulence.model.magnitude(right);
      const Real least = 2.0 * leftSize * rightSize / (leftSize + rightSize);
      const Real sideways =
          softlyBounded(dot(leftSlope + share * (rightSlope - leftSlope), skew), least * inverseDistance);

      Real added(0.0);
      if (secondOrder) {
        const Real size = select(fromLeft, leftSize, rightSize), ahead = right - left;
        const Vector<Real> slope = select(fromLeft, leftSlope, rightSlope);
        const Real behind = 2.0 * dot(slope, across) - ahead;
        const Real limit = vanAlbada(behind * ahead, square(behind) + square(ahead), square(0.1 * size) + tiny);
        // It also fades at the edge of a layer, where neighbours differ by a large factor.
        const Real likeness = 2.0 * least / (leftSize + rightSize);
        added = softlyBounded(
            square(limit * square(likeness)) * dot(slope, select(fromLeft, view.fromLeft, view.fromRight)), size);
      }
      exchanges.storeRecord(face, widthOf<Exchange> * k,
                            exchangeOf<Real>({left + added, diffusivityAt(turbulence.closure, leftCell, k)},
                                             {right + added, diffusivityAt(turbulence.closure, rightCell, k)}, massFlux,
                                             view.area * ((right - left) * inverseDistance + sideways), share));
    });
  }
};

KERNEL(FindEddyBoundaryExchanges, rows) {
  Grid grid;
  Patch patch;
  EddyFields turbulence;
  Field<Conserved> flux;
  Columns exchanges;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face], row = grid.right[face];
    const auto view = grid.view(face, cell, row);
    forEachEddy(turbulence.count(), [&](int k) {
      const Real inside = turbulence.values.load(cell, k), diffusivity = diffusivityAt(turbulence.closure, row, k);
      const Real slope = (view.area * view.inverseDistance()) * (turbulence.values.load(row, k) - inside);
      exchanges.storeRecord(face, widthOf<Exchange> * k,
                            exchangeOf<Real>({inside, diffusivity}, {Real(patch[face].given.eddies.of[k]), diffusivity},
                                             flux[face].mass, slope, 1.0));
    });
  }
};

KERNEL(GatherEddyExchanges, lanes) {
  Grid grid;
  EddyFields turbulence;
  // Whether the closure is a finer mesh's. The equations are then linear, but for a constant that multigrid supplies.
  int borrowed;
  Field<Primitive> primitive;
  Columns exchanges, residual;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    forEachEddy(turbulence.count(), [&](int k) {
      auto sum = filled<Exchange>(Real(0.0));
      grid.forEachSlot(cell, [&](const At& slot) {
        const auto face = grid.slotFace[slot];
        sum = sum + face.sign * exchanges.record<Exchange>(face.at, widthOf<Exchange> * k);
      });
      const Real value = turbulence.values.load(cell, k);
      const Closure<Real> closure = closureAt(turbulence.closure, cell);
      const Real source = borrowed ? -closure.sink.of[k] * value : closure.source.of[k];
      const Real outflow = turbulence.model.outflow(sum, primitive[cell].density, borrowed ? Real(0.0) : value);
      residual.store(cell, flowWidth + k, outflow - grid.volumes[cell] * source);
    });
  }
};

}  // namespace zcfd
