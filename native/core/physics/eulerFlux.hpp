// What the inviscid fluxes share. All are per unit area and positive from left to right, and need positive density
// and pressure on both sides.
#pragma once

#include "physics/lowMach.hpp"

namespace zcfd {

template <class Real>
struct Face {
  Vector<Real> unitNormal;
  // The speed at which the face itself moves along its normal.
  Real normalSpeed;
};

// The flux of a state that crosses a face at speed `crossing`.
template <class Real>
KERNEL_FN Conserved<Real> carriedFlux(const Primitive<Real>& state, const Real& crossing,
                                      const Face<Passive<Real>>& face, const IdealGas& gas) {
  const Conserved<Real> carried = crossing * gas.conserved(state);
  // Pressure does work at the fluid's own speed, not at its speed relative to the face.
  return {carried.mass, carried.momentum + state.pressure * face.unitNormal,
          carried.energy + state.pressure * dot(state.velocity, face.unitNormal)};
}

template <class Real>
KERNEL_FN Real crossingSpeed(const Vector<Real>& velocity, const Face<Passive<Real>>& face) {
  return dot(velocity, face.unitNormal) - face.normalSpeed;
}

template <class Real>
struct RoeAverage {
  Real density;
  Vector<Real> velocity;
  Real soundSpeedSquared;
};

// Roe (1981), with the sound speed in Einfeldt's (1988) form, which is a sum of positive terms.
template <class Real>
KERNEL_FN RoeAverage<Real> roeAverage(const Primitive<Real>& left, const Primitive<Real>& right, const IdealGas& gas) {
  const Real density = sqrt(left.density * right.density);
  const Real leftSum = left.density + density;
  const Real rightSum = right.density + density;
  const Real inverse = 1.0 / (leftSum * rightSum);
  const Real leftWeight = left.density * rightSum * inverse;
  const Real rightWeight = 1.0 - leftWeight;
  const Vector<Real> jump = right.velocity - left.velocity;
  const Real temperature = (left.pressure * rightSum + right.pressure * leftSum) * inverse;
  return {density, left.velocity + rightWeight * jump,
          gas.gamma * temperature + (0.5 * (gas.gamma - 1.0)) * leftWeight * rightWeight * squaredNorm(jump)};
}

}  // namespace zcfd
