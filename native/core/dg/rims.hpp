// The passes of the flow's equations over the face points of one boundary condition.
#pragma once

#include "dg/joints.hpp"
#include "fv/patch.hpp"
#include "fv/surface.hpp"

namespace zcfd {

// What gradients see on the boundary. A wall with a law holds only the velocity through it.
KERNEL(FindRimValues, rows) {
  Grid grid;
  Joints joints;
  Patch patch;
  Field<Transport> transport;
  Field<Primitive> traces, common;

  KERNEL_FN void operator()(const Row& face) const {
    const FaceView<double> view = grid.view(face, grid.left[face], grid.right[face]);
    const Boundary boundary = patch[face];
    Primitive<double> value = traces[joints.left[face]];
    if (transport.present() && boundary.solid()) value = boundary.value(value, view.face);
    if (transport.present() && patch.kind == BoundaryKind::noSlipWall && !patch.layers.present()) {
      value.velocity = boundary.given.stream.velocity;
      if (boundary.given.temperature > 0.0) value.density = value.pressure / boundary.given.temperature;
    }
    common.store(face, value);
  }
};

KERNEL(FindRimFluxes, rows) {
  Grid grid;
  Joints joints;
  IdealGas gas;
  InviscidFlux inviscid;
  Patch patch;
  Field<Primitive> primitive, traces;
  Field<Transport> transport;
  Columns sideStresses;
  Field<Conserved> flux;
  Field<SurfaceState> surface;

  KERNEL_FN void operator()(const Row& face) const {
    const Row node = grid.left[face], side = joints.left[face];
    const FaceView<double> view = grid.view(face, node, grid.right[face]);
    const Vector<double> normal = view.face.unitNormal;
    const Boundary boundary = patch[face];
    const Primitive<double> inside = traces[side];
    const Conserved<double> convected = boundary.inviscidFlux(inside, view.face, inviscid, gas);
    Primitive<double> shown = boundary.value(inside, view.face);
    if (boundary.solid()) shown.pressure = dot(convected.momentum, normal);

    // An open boundary passes on what its element sends, and one that slips takes only the normal stress.
    const Conserved<double> sent = transport.present()
                                       ? (1.0 / (view.area + tiny)) * sideStresses.record<Conserved>(side)
                                       : filled<Conserved>(0.0);
    const double push = dot(sent.momentum, normal);
    Conserved<double> diffused =
        boundary.solid() ? Conserved<double>{0.0, push * normal, push * view.face.normalSpeed} : sent;
    double heatFlux = 0.0;
    if (transport.present() && patch.kind == BoundaryKind::noSlipWall) {
      const Vector<double> velocity = boundary.given.stream.velocity;
      const double temperature = boundary.given.temperature, viscosity = transport[node].viscosity;
      const WallLayer<double> layer = patch.layer(grid, face);
      // A law is fitted to the nearest node. Without one, the same flux is the penalty on what the polynomial misses.
      const bool hasLaw = patch.layers.present();
      const Wall wall =
          hasLaw ? patch.wall(face, view) : Wall{velocity, velocity, temperature, normal, view.inverseDistance()};
      const Primitive<double> state = hasLaw ? primitive[node] : inside;
      const Vector<double> force =
          wall.viscousFlux(state, viscosity, layer, gas).momentum + (hasLaw ? diffused : sent).momentum;
      heatFlux = wall.heatFlux(state, viscosity, layer, gas);
      if (!hasLaw && temperature > 0.0) heatFlux += sent.energy - dot(sent.momentum, inside.velocity);
      diffused = {0.0, force, dot(force, velocity) + heatFlux};
      shown.velocity = velocity;
      shown.density = shown.pressure / (temperature > 0.0 ? temperature : wall.recovery(state, layer, gas));
    }
    const double level = grid.levelOf(face);
    flux.store(face, view.area * (level * convected + diffused));
    surface.store(grid.boundaryFace(face),
                  {compressed(shown, level), diffused.momentum, heatFlux, boundary.given.roughness});
  }
};

KERNEL(ShowJoinedTraces, rows) {
  Grid grid;
  Joints joints;
  Field<Primitive> traces;
  Field<SurfaceState> surface;

  KERNEL_FN void operator()(const Row& face) const {
    const Primitive<double> mean = 0.5 * (traces[joints.left[face]] + traces[joints.right[face]]);
    surface.store(grid.boundaryFace(face), {compressed(mean, grid.levelOf(face)), zeroVector<double>(), 0.0, 0.0});
  }
};

}  // namespace zcfd
