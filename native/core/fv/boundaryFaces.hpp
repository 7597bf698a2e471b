// Passes over the faces of one boundary condition.
#pragma once

#include "fv/closureRows.hpp"
#include "fv/patch.hpp"
#include "fv/surface.hpp"

namespace zcfd {

KERNEL(FindWallLayers, rows) {
  Grid grid;
  IdealGas gas;
  Patch patch;
  Field<Primitive> primitive;
  Field<Transport> transport;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    const At cell = grid.left[face];
    const FaceView<double> view = grid.view(face, cell, grid.right[face]);
    const auto state = primitive[cell];
    const auto slip = sqrt(squaredNorm(tangential(patch.wall(face, view).slip(state), view.face.unitNormal)));
    patch.layers.store(grid.boundaryFace(face),
                       wallLaw::layer(slip, transport[cell].viscosity / state.density, 1.0 / view.inverseDistance(),
                                      patch[face].given.roughness, gas));
  }
};

KERNEL(FindBoundaryValues, rows) {
  Grid grid;
  Patch patch;
  FlowStates states;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    const At cell = grid.left[face], row = grid.right[face];
    const FaceView<double> view = grid.view(face, cell, row);
    const auto own = states.towards(cell, view.fromLeft);
    if (patch.kind == BoundaryKind::noSlipWall)
      return states.levelled.store(row, patch.wall(face, view).value(own, patch.layer(grid, face)));
    const Boundary boundary = patch[face];
    const auto value = boundary.value(own, view.face);
    states.levelled.store(row, boundary.solid() || boundary.holds(view.face) ? value : value + trendToExit(cell, view));
  }

  // What leaves keeps the trend that it had from the cell straight behind, where there is one. Otherwise the last cell
  // has half its gradient, which puts a wiggle into a boundary layer at an outlet.
  template <class At, class Real = typename At::Real>
  KERNEL_FN Primitive<Real> trendToExit(const At& cell, const FaceView<double>& view) const {
    constexpr double leastAlignment = 0.9;
    const Primitive<Real> own = states.levelled[cell];
    const Vector<double> normal = view.face.unitNormal;
    Primitive<Real> trend = filled<Primitive>(Real(0.0));
    const Real leaving =
        square(max(crossingSpeed(own.velocity, view.face), Real(0.0))) /
        (squaredNorm(own.velocity - view.face.normalSpeed * normal) + 1e-12 * own.pressure / own.density);
    if (!(leaving > 0.0)) return trend;
    double weights = 0.0;
    grid.forEachSlot(cell, [&](const At& slot) {
      const At behind = grid.slotNeighbour[slot];
      const Vector<double> offset = grid.centres[cell] - grid.centres[behind];
      const double depth = dot(offset, normal), squared = squaredNorm(offset) + tiny;
      if (int(behind.index) >= grid.firstBoundaryRow || depth * abs(depth) <= square(leastAlignment) * squared) return;
      const double alignment = depth / sqrt(squared);
      const double weight = (alignment - leastAlignment) / (1.0 - leastAlignment);
      trend = trend + Real(weight * min(view.leftDistance() / depth, 1.0)) * (own - states.towards(behind, offset));
      weights += weight;
    });
    const auto product = [](const Real& a, const Real& b) { return a * b; };
    return (leaving / max(weights, 1.0)) * zip(extrapolationLimit(own, trend), trend, product);
  }
};

KERNEL(FindBoundaryFluxes, rows) {
  Grid grid;
  IdealGas gas;
  InviscidFlux inviscid;
  Reconstruction reconstruction;
  Patch patch;
  FlowStates states;
  Field<Gradient> gradient;
  Field<Transport> transport;
  Columns closure;
  int quadraticStress;
  Field<Conserved> flux;
  Field<SurfaceState> surface;
  Ring gradientRing;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face];
    const FaceView<double> view = grid.view(face, cell, grid.right[face]);
    const Boundary boundary = patch[face];
    const Primitive<Real> state = states.towards(cell, view.fromLeft);
    const Primitive<Real> inside =
        stateInside(patch.kind, face, cell, view, reconstruction, state, gradient[gradientRing(cell)]);
    const Conserved<Real> convected = boundary.inviscidFlux(inside, view.face, inviscid, gas);
    // A wall shows the pressure that it bears, so that the forces reported are those that the flow feels.
    Primitive<Real> shown = boundary.value(inside, view.face);
    if (boundary.solid()) shown.pressure = dot(convected.momentum, view.face.unitNormal);

    Conserved<Real> diffused = filled<Conserved>(Real(0.0));
    Real heatFlux(0.0);
    if (patch.kind == BoundaryKind::noSlipWall) {
      const Wall wall = patch.wall(face, view);
      const WallLayer<Real> layer = patch.layer(grid, face);
      diffused = wall.viscousFlux(state, transport[cell].viscosity, layer, gas);
      heatFlux = wall.heatFlux(state, transport[cell].viscosity, layer, gas);
      shown.velocity = as<Real>(boundary.given.stream.velocity);
      shown.density =
          shown.pressure / (wall.temperature > 0.0 ? Real(wall.temperature) : wall.recovery(state, layer, gas));
    } else if (transport.present()) {
      const Real eddyViscosity = closureAt(closure, cell).eddyViscosity;
      diffused = boundary.viscousFlux(state, gradient[gradientRing(cell)], transport[cell], eddyViscosity, view.face,
                                      view.inverseDistance(), gas, quadraticStress);
    }
    const double level = grid.levelOf(face);
    flux.store(face, view.area * (level * convected + diffused));
    surface.store(grid.boundaryFace(face),
                  {compressed(shown, level), diffused.momentum, heatFlux, Real(boundary.given.roughness)});
  }
};

}  // namespace zcfd
