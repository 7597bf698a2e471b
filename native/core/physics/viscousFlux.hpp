// Newtonian stress, with Stokes's hypothesis, and Fourier conduction; an eddy viscosity adds to both.
#pragma once

#include "physics/gas.hpp"

namespace zcfd {

// The force per unit area that the side towards which the normal points exerts on the other.
template <class Real, class Geometric>
KERNEL_FN Vector<Real> traction(const Matrix<Real>& velocityGradient, const Real& viscosity,
                                const Vector<Geometric>& unitNormal) {
  return viscosity * (times(velocityGradient, unitNormal) + transposeTimes(velocityGradient, unitNormal) -
                      ((2.0 / 3.0) * trace(velocityGradient)) * unitNormal);
}

// What Spalart's (2000) quadratic constitutive relation adds to the traction of the eddies.
template <class Real>
KERNEL_FN Vector<Real> quadraticTraction(const Matrix<Real>& slope, const Real& eddyViscosity,
                                         const Vector<Passive<Real>>& unitNormal) {
  constexpr double ccr1 = 0.3;
  const auto turned = [&](const auto& vector) { return times(slope, vector) - transposeTimes(slope, vector); };
  const Real size = sqrt(squaredNorm(slope.x) + squaredNorm(slope.y) + squaredNorm(slope.z)) + tiny;
  return (ccr1 / size) *
         (traction(slope, eddyViscosity, turned(unitNormal)) - turned(traction(slope, eddyViscosity, unitNormal)));
}

// The fluid at a face, as diffusion sees it.
template <class Real>
struct Diffusing {
  Vector<Real> velocity;
  Matrix<Real> velocityGradient;
  // The derivative of temperature along the normal.
  Real warming;
  Real viscosity, eddyViscosity;
};

// Signed so that it adds to the inviscid flux.
template <class Real>
KERNEL_FN Conserved<Real> viscousFlux(const Diffusing<Real>& fluid, const Vector<Passive<Real>>& unitNormal,
                                      const IdealGas& gas, bool quadratic) {
  Vector<Real> force = traction(fluid.velocityGradient, fluid.viscosity + fluid.eddyViscosity, unitNormal);
  if (quadratic) force = force + quadraticTraction(fluid.velocityGradient, fluid.eddyViscosity, unitNormal);
  const Real conductivity = gas.conduction * fluid.viscosity + gas.eddyConduction * fluid.eddyViscosity;
  return {Real(0.0), -force, -(dot(force, fluid.velocity) + conductivity * fluid.warming)};
}

// The change of temperature that goes with a small change of state.
template <class Real>
KERNEL_FN Real temperatureChange(const Primitive<Real>& change, const Real& density, const Real& temperature) {
  return (change.pressure - temperature * change.density) / density;
}

}  // namespace zcfd
