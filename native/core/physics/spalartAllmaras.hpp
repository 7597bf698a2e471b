// Spalart and Allmaras (1994), with the clarifications and the negative branch of Allmaras, Johnson and Spalart (2012).
#pragma once

#include "physics/hybrid.hpp"

namespace zcfd {

// Spalart and Shur's (1997) factor on production. `turning` is their r-tilde, times their cr2.
template <class Real>
KERNEL_FN Real curvatureFactor(const Kinematics<Real>& motion, const Real& turning) {
  return 4.0 * motion.strain / (motion.strain + motion.vorticity) * (1.0 - atan(turning)) - 1.0;
}

namespace sa {

constexpr double cb1 = 0.1355, cb2 = 0.622, sigma = 2.0 / 3.0, kappa = 0.41, cv1 = 7.1, cw2 = 0.3, cw3 = 2.0;
constexpr double cw1 = cb1 / (kappa * kappa) + (1.0 + cb2) / sigma;
constexpr double ct3 = 1.2, ct4 = 0.5, c2 = 0.7, c3 = 0.9, cn1 = 16.0, cRot = 2.0, cr2 = 12.0;

template <class Real>
KERNEL_FN Real cube(const Real& a) {
  return a * a * a;
}

template <class Real>
KERNEL_FN Real fv1(const Real& chi) {
  return cube(chi) / (cube(chi) + cv1 * cv1 * cv1);
}

// The chi at which the eddy viscosity is `ratio` times the viscosity. Newton's method falls to it from above.
KERNEL_FN double chiFor(double ratio) {
  constexpr double damped = cv1 * cv1 * cv1;
  double chi = ratio + sqrt(sqrt(ratio * damped)) + tiny;
  for (int step = 0; step < 12; ++step) {
    chi -= (cube(chi) * (chi - ratio) - ratio * damped) / (square(chi) * (4.0 * chi - 3.0 * ratio));
  }
  return chi;
}

template <class Real>
KERNEL_FN Real fv2(const Real& chi, const Real& damping) {
  return 1.0 - chi / (1.0 + chi * damping);
}

template <class Real>
KERNEL_FN Real fw(const Real& r) {
  constexpr double cw3Sixth = cw3 * cw3 * cw3 * cw3 * cw3 * cw3;
  const Real g = r + cw2 * (square(cube(r)) - r);
  return g * pow((1.0 + cw3Sixth) / (square(cube(g)) + cw3Sixth), 1.0 / 6.0);
}

template <class Real>
KERNEL_FN Real fn(const Real& chi) {
  return (cn1 + cube(chi)) / (cn1 - cube(chi));
}

// Psi, which undoes the wall terms where a subgrid viscosity is low enough to rouse them.
template <class Real>
KERNEL_FN Real lowReynoldsCorrection(const Real& chi, const Real& damping, const Real& trip) {
  const Real kept = 1.0 - (cb1 / (0.424 * cw1 * kappa * kappa)) * (trip + (1.0 - trip) * fv2(chi, damping));
  return sqrt(min(kept / max(damping * max(1.0 - trip, Real(1e-10)), Real(1e-20)), Real(100.0)));
}

// The term cb2 |grad|^2 is taken as a difference of two diffusion terms, of which `diffusivity` holds the first.
template <class Real>
KERNEL_FN Closure<Real> close(const Real& working, const Surroundings<Real>& at, RotationCorrection rotation,
                              const Hybrid& hybrid = {}) {
  const Real viscosity = at.viscosity / at.density, inverseViscosity = at.density / at.viscosity;
  const Real positive = max(working, Real(0.0)), negative = working - positive;
  const Real chi = positive * inverseViscosity;
  Real nearness = 1.0 / square(at.wallDistance), resolved(0.0);
  // Aupoix and Spalart's (2003) rough wall.
  const Real raised = chi + 0.5 * at.roughness * at.wallDistance * nearness, damping = fv1(raised);
  const Real trip = ct3 * exp(-ct4 * square(min(raised, Real(12.0))));
  if (hybrid.detaches()) {
    const auto found = hybrid.length(at.wallDistance, Real(hybrid.farConstant),
                                     lowReynoldsCorrection(chi, damping, trip), positive * damping, at);
    nearness = 1.0 / square(found.length);
    resolved = found.resolved;
  }
  const Real vorticity = at.motion.vorticity;

  const Real wallRate = positive * nearness * (1.0 / (kappa * kappa));
  const Real extra = wallRate * fv2(chi, damping), deficit = min(extra, -c2 * vorticity);
  const Real modified =
      vorticity + select(extra < -c2 * vorticity,
                         vorticity * (c2 * c2 * vorticity + c3 * deficit) / ((c3 - 2.0 * c2) * vorticity - deficit),
                         extra);
  const Real destruction = (cw1 * fw(min(wallRate / modified, Real(10.0))) - (cb1 / (kappa * kappa)) * trip) * nearness;

  Real production = (1.0 - trip) * modified, recovery = vorticity;
  if (rotation == RotationCorrection::simple) {
    const Real loss = cRot * min(at.motion.strain - vorticity, Real(0.0));
    production = production + (1.0 - trip) * loss;
    recovery = abs(vorticity + loss);
  } else if (rotation == RotationCorrection::full) {
    const Real turning = at.turning / square(0.5 * (square(at.motion.strain) + square(vorticity)));
    production = (curvatureFactor(at.motion, cr2 * turning) - trip) * modified;
  }
  const Real restoring = cb1 * (ct3 - 1.0) * recovery - cw1 * negative * nearness;
  const Real source = (cb1 * production - destruction * positive) * positive - restoring * negative;
  const Real sink = select(working < 0.0, 2.0 * restoring,
                           2.0 * max(destruction * positive, Real(0.0)) + max(-cb1 * production, Real(0.0)));
  const Real diffusivity = viscosity + positive + negative * fn(negative * inverseViscosity) + cb2 * working;
  const Real none(0.0);
  return {at.density * positive * damping, none, resolved, {diffusivity, none}, {at.density * source, none},
          {at.density * sink, none}};
}

}  // namespace sa
}  // namespace zcfd
