// What fluid zones add to the equations, per unit volume. Velocities are absolute in every zone.
#pragma once

#include "physics/eddies.hpp"

namespace zcfd {

// A resistance to flow, which moves with its cell's frame.
template <class Real>
struct Drag {
  Vector<Real> frameVelocity;
  // The force over the velocity: for each unit of viscosity, and of density times speed.
  Real viscous, form;
};

template <class Real>
struct ZoneTerms {
  Drag<Real> drag;
  // Of the cell's frame.
  Vector<Real> spin;
  // The rate at which its faces' speeds would swell the cell, as they may where two frames meet.
  Real dilation;
  // The rates at which leaves make k and omega, and break them down, for each unit of speed.
  Real wakeGain[2];
  Real wakeLoss[2];
};

template <class Real>
KERNEL_FN Real resistance(const Drag<Passive<Real>>& drag, const Primitive<Real>& state, const IdealGas& gas) {
  const Real speed = sqrt(squaredNorm(state.velocity - drag.frameVelocity));
  return drag.viscous * gas.transport(state).viscosity + drag.form * state.density * speed;
}

template <class Real>
KERNEL_FN Vector<Real> dragForce(const Drag<Passive<Real>>& drag, const Primitive<Real>& state, const IdealGas& gas) {
  return -resistance(drag, state, gas) * (state.velocity - drag.frameVelocity);
}

// A resistance works only as fast as its frame moves: the rest of what it takes from the flow stays as heat.
template <class Real>
KERNEL_FN Conserved<Real> zoneSource(const ZoneTerms<double>& zone, const Primitive<Real>& state, const IdealGas& gas) {
  const Vector<Real> drag = dragForce(zone.drag, state, gas);
  const Conserved<Real> forces{Real(0.0), drag - state.density * cross(zone.spin, state.velocity),
                               dot(drag, zone.drag.frameVelocity)};
  return forces - zone.dilation * gas.conserved(state);
}

// Sanz's (2003) sources for k and epsilon, as those for k and omega.
template <class Real>
KERNEL_FN Eddies<Real> canopySource(const ZoneTerms<double>& zone, const Primitive<double>& state,
                                    const Eddies<Real>& eddies) {
  const double squared = squaredNorm(state.velocity - zone.drag.frameVelocity), swept = state.density * sqrt(squared);
  // The floor, far below a canopy's k, keeps a calm stream's omega from collapsing as it enters.
  const Real k = eddies.of[0], wakes = squared / (k + (1e-3 * squared + tiny));
  return {swept * (zone.wakeGain[0] * squared - zone.wakeLoss[0] * k),
          swept * eddies.of[1] * (zone.wakeGain[1] * wakes - zone.wakeLoss[1])};
}

}  // namespace zcfd
