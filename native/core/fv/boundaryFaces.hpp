// Passes over the faces of one boundary condition, and the loads on a surface.
#pragma once

#include "fv/reconstruction.hpp"
#include "physics/boundary.hpp"

namespace zcfd {

KERNEL(FindBoundaryValues, rows) {
  Grid grid;
  Boundary boundary;
  Field<Primitive> primitive;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    const At cell = grid.left[face], row = grid.right[face];
    const FaceView<double> view = grid.view(face, cell, row);
    const auto value = boundary.value(primitive[cell], view.face);
    primitive.store(row, boundary.solid() ? value : value + trendToExit(cell, view));
  }

  // What leaves keeps the trend that it had from the cell straight behind, where there is one. Otherwise the last cell
  // has half its gradient, which puts a wiggle into a boundary layer at an outlet.
  template <class At, class Real = typename At::Real>
  KERNEL_FN Primitive<Real> trendToExit(const At& cell, const FaceView<double>& view) const {
    constexpr double leastAlignment = 0.9;
    const Primitive<Real> own = primitive[cell];
    const Vector<double> normal = view.face.unitNormal;
    Primitive<Real> trend = filled<Primitive>(Real(0.0));
    double weights = 0.0;
    grid.forEachSlot(cell, [&](const At& slot) {
      const At behind = grid.slotNeighbour[slot];
      const Vector<double> offset = grid.centres[cell] - grid.centres[behind];
      const double depth = dot(offset, normal), alignment = depth / sqrt(squaredNorm(offset) + tiny);
      if (int(behind.index) >= grid.firstBoundaryRow || alignment <= leastAlignment) return;
      const double weight = (alignment - leastAlignment) / (1.0 - leastAlignment);
      trend = trend + Real(weight * min(view.leftDistance() / depth, 1.0)) * (own - primitive[behind]);
      weights += weight;
    });
    const Real leaving = square(max(crossingSpeed(own.velocity, view.face), Real(0.0))) /
                         (squaredNorm(own.velocity) + 1e-12 * own.pressure / own.density);
    const auto product = [](const Real& a, const Real& b) { return a * b; };
    return (leaving / max(weights, 1.0)) * zip(extrapolationLimit(own, trend), trend, product);
  }
};

// What reports and surface files show of a boundary face.
template <class Real>
struct SurfaceState {
  Primitive<Real> state;
  // The viscous force of the fluid on unit area of the boundary.
  Vector<Real> friction;
};

KERNEL(FindBoundaryFluxes, rows) {
  Grid grid;
  IdealGas gas;
  InviscidFlux inviscid;
  Reconstruction reconstruction;
  Boundary boundary;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  Field<Transport> transport;
  Field<Closure> closure;
  int quadraticStress;
  Field<Conserved> flux;
  // By boundary face.
  Field<SurfaceState> surface;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face];
    const FaceView<double> view = grid.view(face, cell, grid.right[face]);
    const Primitive<Real> inside = reconstruction.secondOrder ? reconstructed(face, cell, view) : primitive[cell];
    const Conserved<Real> convected = boundary.inviscidFlux(inside, view.face, inviscid, gas);
    Conserved<Real> diffused = filled<Conserved>(Real(0.0));
    if (transport.present()) {
      const Real eddyViscosity = closure.present() ? closure[cell].eddyViscosity : Real(0.0);
      diffused = boundary.viscousFlux(primitive[cell], gradient[cell], transport[cell], eddyViscosity, view.face,
                                      view.inverseDistance(), gas, quadraticStress);
    }
    flux.store(face, view.area * (convected + diffused));

    // A wall shows the pressure that it bears, so that the forces reported are those that the flow feels.
    Primitive<Real> shown = boundary.value(inside, view.face);
    if (boundary.solid()) shown.pressure = dot(convected.momentum, view.face.unitNormal);
    surface.store(At{face.index - grid.firstPatchFace}, {shown, diffused.momentum});
  }

  // A symmetry plane sees the cell's mirror image, so that half a model gives the answer of the whole.
  template <class At, class Real = typename At::Real>
  KERNEL_FN Primitive<Real> reconstructed(const At& face, const At& cell, const FaceView<double>& view) const {
    const Primitive<Real> state = primitive[cell];
    const Gradient<Real> slope = gradient[cell];
    const Primitive<Real> none = filled<Primitive>(Real(0.0));
    const bool mirrors = boundary.kind == BoundaryKind::symmetry;
    const Side<Real> side{state, along(slope, view.fromLeft), mirrors ? along(slope, 2.0 * view.leftToRight()) : none,
                          mirrors ? mirrored(state, view.face) - state : none};
    const FaceLimits<Real> limits = reconstruction.limits(face, [&] {
      const bool extrapolates = !mirrors && reconstruction.limiter == Limiter::vanAlbada;
      return FaceLimits<Real>{extrapolates ? extrapolationLimit(state, side.toFace) : reconstruction.limit(side, cell),
                              none};
    });
    return reconstruction.atFace(side, limits.left, 0.5);
  }
};

KERNEL(ShowPeriodicFaces, rows) {
  Grid grid;
  Field<Primitive> primitive;
  Field<SurfaceState> surface;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face], ghost = grid.right[face];
    const Real share = grid.view(face, cell, ghost).rightShare();
    surface.store(At{face.index - grid.firstPatchFace},
                  {primitive[cell] + share * (primitive[ghost] - primitive[cell]), zeroVector<Real>()});
  }
};

template <class Real>
struct Loads {
  Vector<Real> pressureForce, frictionForce, pressureMoment, frictionMoment;
};

REDUCTION(SumLoads, sum, Loads) {
  Grid grid;
  Indices faces;
  double basePressure;
  Vector<double> pivot;
  Field<SurfaceState> surface;

  template <class At>
  KERNEL_FN Loads<double> operator()(const At& item) const {
    const At face = faces[item];
    const FaceShape<double> shape = grid.faces[face];
    const auto shown = surface[At{face.index - grid.firstPatchFace}];
    const auto pressure = ((shown.state.pressure - basePressure) * shape.area) * shape.unitNormal;
    const auto friction = shape.area * shown.friction;
    return {pressure, friction, cross(shape.centre - pivot, pressure), cross(shape.centre - pivot, friction)};
  }
};

}  // namespace zcfd
