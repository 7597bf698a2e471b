// The passes that come before the fluxes of a turbulent flow: boundary values, eddy viscosity and sources.
#pragma once

#include "fv/eddyFields.hpp"
#include "fv/patch.hpp"

namespace zcfd {

KERNEL(FindEddyBoundaryValues, rows) {
  Grid grid;
  Patch patch;
  Field<Primitive> primitive;
  Field<Transport> transport;
  EddyFields turbulence;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const At cell = grid.left[face], row = grid.right[face];
    const FaceView<double> view = grid.view(face, cell, row);
    const Real viscosity = transport[cell].viscosity, density = primitive[cell].density;
    const bool resolved = patch.kind == BoundaryKind::noSlipWall && !patch.layers.present();
    const bool held = patch[face].holds(view.face);
    const Eddies<Real> values = recordOf<Eddies>([&](int k) {
      if (resolved && k < turbulentVariables)
        return turbulence.model.wallValue(k, viscosity / density, view.leftDistance());
      return held ? Real(patch[face].given.eddies.of[k]) : turbulence[cell].of[k];
    });
    forEachEddy(turbulence.count(), [&](int k) { turbulence.values.store(row, k, values.of[k]); });
    if (!resolved && !patch.sheared) return;
    Closure<Real> beyond = filled<Closure>(Real(0.0));
    if (resolved || held) beyond.diffusivity = turbulence.model.heldDiffusivity(values, viscosity, density);
    if (resolved) beyond.diffusivity.of[2] = beyond.diffusivity.of[3] = Real(0.0);
    storeClosure(turbulence.closure, row, beyond);
  }
};

// Scales down a gradient whose face values would leave the neighbours' range, which a `strength` below 1 widens.
// The function is Venkatakrishnan's (1995), which has no kink.
KERNEL(LimitEddyGradients, lanes) {
  Grid grid;
  double strength;
  EddyFields turbulence;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    forEachEddy(turbulence.count(), [&](int k) {
      const Real own = turbulence.values.load(cell, k);
      const Vector<Real> slope = turbulence.gradients.template record<Vector>(cell, 3 * k);
      const auto centre = grid.centres[cell];
      Real roomAbove(0.0), roomBelow(0.0), wantedAbove(0.0), wantedBelow(0.0);
      grid.forEachSlot(cell, [&](const At& slot) {
        const Real change = turbulence.values.load(grid.slotNeighbour[slot], k) - own;
        const auto face = grid.faces[grid.slotFace[slot].at];
        const Real wanted = dot(slope, select(face.area > 0.0, face.centre, centre) - centre);
        roomAbove = max(roomAbove, change);
        roomBelow = max(roomBelow, -change);
        wantedAbove = max(wantedAbove, wanted);
        wantedBelow = max(wantedBelow, -wanted);
      });
      const Real slack = (1.0 / strength - 1.0) * (roomAbove + roomBelow);
      const Real floor = square(0.01 * turbulence.model.magnitude(own)) + tiny;
      const auto allowed = [&](const Real& room, const Real& wanted) {
        return (room * (room + 2.0 * wanted) + floor) / (room * (room + wanted) + 2.0 * square(wanted) + floor);
      };
      const Real share = min(allowed(roomAbove + slack, wantedAbove), allowed(roomBelow + slack, wantedBelow));
      turbulence.gradients.storeRecord(cell, 3 * k, min(share, Real(1.0)) * slope);
    });
  }
};

// The rate at which the velocity gradient changes along a path is found by Green and Gauss's rule.
KERNEL(FindTurning, rows) {
  Grid grid;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  EddyFields turbulence;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Gradient<Real> own = gradient[cell];
    auto rate = filled<Gradient>(Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      const At neighbour = grid.slotNeighbour[slot];
      if (int(neighbour.index) >= grid.firstBoundaryRow) return;
      const auto face = grid.slotFace[slot];
      const auto view = grid.view(face.at, cell, neighbour);
      const double weight = view.rightShare() * face.sign * view.area / grid.volumes[cell];
      rate = rate + (weight * crossingSpeed(primitive[cell].velocity, view.face)) * (gradient[neighbour] - own);
    });
    turbulence.turning.store(cell, axesTurning(velocityGradient(own), velocityGradient(rate)));
  }
};

KERNEL(FindClosure, lanes) {
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Gradient> gradient;
  EddyFields turbulence;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto at = turbulence.surroundings(cell, primitive[cell], transport[cell].viscosity, gradient[cell]);
    storeClosure(turbulence.closure, cell, turbulence.model.close(turbulence[cell], at));
  }
};

}  // namespace zcfd
