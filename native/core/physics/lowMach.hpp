// Weiss and Smith's (1995) preconditioning, which slows the sound of pseudo-time to the speed of the flow.
#pragma once

#include "physics/gas.hpp"

namespace zcfd {

// The two acoustic waves run at `drift` plus and minus `sound`.
template <class Real>
struct Acoustics {
  Real drift, sound;
  // Half of what preconditioning takes from 1 of the squared sound speed, and the square that is left.
  Real slowing, referenceSquared;
};

struct LowMach {
  // The speed that sound keeps where the fluid is at rest. Zero turns preconditioning off.
  double leastSpeed;

  KERNEL_FN bool active() const { return leastSpeed > 0.0; }

  // A sum where the literature takes the larger, so that Newton's method meets no kink in the free stream.
  template <class Real>
  KERNEL_FN Real referenceSquared(const Vector<Real>& velocity, const Real& soundSquared) const {
    return min(squaredNorm(velocity) + square(leastSpeed), soundSquared);
  }

  template <class Real>
  KERNEL_FN Acoustics<Real> acoustics(const Vector<Real>& velocity, const Real& soundSquared,
                                      const Real& crossing) const {
    if (!active()) return {crossing, sqrt(soundSquared), Real(0.0), soundSquared};
    const Real reference = referenceSquared(velocity, soundSquared);
    const Real slowing = 0.5 - 0.5 * reference / soundSquared;
    return {crossing - slowing * crossing, sqrt(square(slowing * crossing) + reference), slowing, reference};
  }

  template <class Real>
  KERNEL_FN Acoustics<Real> acoustics(const Primitive<Real>& state, const Real& crossing, const IdealGas& gas) const {
    return acoustics(state.velocity, gas.squaredSoundSpeed(state), crossing);
  }

  // What pseudo-time adds to the conserved variables for each unit by which pressure rises.
  template <class Real>
  KERNEL_FN Conserved<Real> compliance(const Primitive<Real>& state, const IdealGas& gas) const {
    const Real sound = gas.squaredSoundSpeed(state);
    return (1.0 / referenceSquared(state.velocity, sound) - 1.0 / sound) * carriedByMass(state, sound, gas);
  }

  // The change of the conserved variables that `change` amounts to in pseudo-time.
  template <class Real>
  KERNEL_FN Conserved<Real> slowed(const Conserved<Real>& change, const Primitive<Real>& state,
                                   const IdealGas& gas) const {
    const Real sound = gas.squaredSoundSpeed(state), inverse = 1.0 / sound;
    const Real pressure = (gas.gamma - 1.0) * (change.energy - dot(state.velocity, change.momentum) +
                                               0.5 * squaredNorm(state.velocity) * change.mass);
    const Real mass = (1.0 - referenceSquared(state.velocity, sound) * inverse) * pressure * inverse;
    return change - mass * carriedByMass(state, sound, gas);
  }

  template <class Real>
  static KERNEL_FN Conserved<Real> carriedByMass(const Primitive<Real>& state, const Real& soundSquared,
                                                 const IdealGas& gas) {
    return {Real(1.0), state.velocity, gas.heatCapacity * soundSquared + 0.5 * squaredNorm(state.velocity)};
  }
};

}  // namespace zcfd
