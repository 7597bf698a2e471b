// Newtonian stress, with Stokes's hypothesis, and Fourier conduction.
#pragma once

#include "physics/gas.hpp"

namespace zcfd {

// The force per unit area that the side towards which the normal points exerts on the other.
template <class Real>
KERNEL_FN Vector<Real> traction(const Matrix<Real>& velocityGradient, const Real& viscosity,
                                const Vector<Passive<Real>>& unitNormal) {
  return viscosity * (times(velocityGradient, unitNormal) + transposeTimes(velocityGradient, unitNormal) -
                      ((2.0 / 3.0) * trace(velocityGradient)) * unitNormal);
}

// Signed so that it adds to the inviscid flux. `conducted` is conductivity times the normal temperature derivative.
template <class Real>
KERNEL_FN Conserved<Real> viscousFlux(const Vector<Real>& traction, const Vector<Real>& velocity,
                                      const Real& conducted) {
  return {Real(0.0), -traction, -(dot(traction, velocity) + conducted)};
}

// The change of temperature that goes with a small change of state.
template <class Real>
KERNEL_FN Real temperatureChange(const Primitive<Real>& change, const Real& density, const Real& temperature) {
  return (change.pressure - temperature * change.density) / density;
}

}  // namespace zcfd
