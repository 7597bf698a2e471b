// What reports and surface files show of boundary faces, and its sums.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

// A row for each boundary face.
template <class Real>
struct SurfaceState {
  Primitive<Real> state;
  // The viscous force of the fluid on unit area of the boundary.
  Vector<Real> friction;
  // Into a wall, and the height of its sand grains.
  Real heatFlux, roughness;
};

KERNEL(ShowJoinedFaces, rows) {
  Grid grid;
  Field<Primitive> primitive;
  Field<SurfaceState> surface;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face], ghost = grid.right[face];
    const Real share = grid.view(face, cell, ghost).rightShare();
    surface.store(grid.boundaryFace(face), {primitive[cell] + share * (primitive[ghost] - primitive[cell]),
                                            zeroVector<Real>(), Real(0.0), Real(0.0)});
  }
};

// Whether another mesh has this part of the boundary, or it lies inside a body. See `FiniteVolume.setRoles`.
KERNEL_FN bool isBlanked(const Grid& grid, const Fixed<Scalar>& roles, const Row& face) {
  return roles.present() && abs(roles[grid.left[face]]) != 1.0;
}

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
  Fixed<Scalar> roles;

  template <class At>
  KERNEL_FN Loads<double> operator()(const At& item) const {
    const At face = faces[item];
    if (isBlanked(grid, roles, face)) return filled<Loads>(0.0);
    const FaceShape<double> shape = grid.faces[face];
    const auto shown = surface[grid.boundaryFace(face)];
    const auto pressure = ((shown.state.pressure - basePressure) * shape.area) * shape.unitNormal;
    const auto friction = shape.area * shown.friction;
    return {pressure, friction, cross(shape.centre - pivot, pressure), cross(shape.centre - pivot, friction)};
  }
};

template <class Real>
struct Throughflow {
  // Out of the domain, and its part that enters.
  Real mass, enteringMass;
  Real area, leavingArea, enteringArea;
};

REDUCTION(SumThroughflow, sum, Throughflow) {
  Grid grid;
  Indices faces;
  Field<Conserved> flux;
  Fixed<Scalar> roles;

  template <class At>
  KERNEL_FN Throughflow<double> operator()(const At& item) const {
    if (isBlanked(grid, roles, faces[item])) return filled<Throughflow>(0.0);
    const double mass = flux[faces[item]].mass, area = grid.faces[faces[item]].area;
    return {mass, max(-mass, 0.0), area, mass > 0.0 ? area : 0.0, mass < 0.0 ? area : 0.0};
  }
};

}  // namespace zcfd
