// Menter's (1994) shear-stress transport model.
#pragma once

#include "physics/spalartAllmaras.hpp"

namespace zcfd {

enum class Production : int { vorticity, strain, compressibleStrain, katoLaunder };

struct ShearStressTransport {
  double betaStar, a1;
  // The levels that Spalart and Rumsey's (2007) terms sustain.
  Eddies<double> ambient;
  Production production;
  int limitsViscosity;

  static constexpr double sigmaK1 = 0.85, sigmaOmega1 = 0.5, beta1 = 0.075;
  static constexpr double sigmaK2 = 1.0, sigmaOmega2 = 0.856, beta2 = 0.0828, kappa = 0.41;

  template <class Real>
  static KERNEL_FN Real sublayerOmega(const Real& kinematicViscosity, double wallDistance) {
    return (6.0 / (beta1 * square(wallDistance))) * kinematicViscosity;
  }

  template <class Real>
  KERNEL_FN Closure<Real> close(const Eddies<Real>& eddies, const Surroundings<Real>& at, RotationCorrection rotation,
                                const Hybrid& hybrid = {}) const {
    const Real k = eddies.of[0], omega = eddies.of[1];
    const Real strain = at.motion.strain, vorticity = at.motion.vorticity;
    const Real inverseOmega = 1.0 / omega, inverseDistance = 1.0 / at.wallDistance;
    const Real crossDiffusion = (2.0 * sigmaOmega2) * at.crossGradient * inverseOmega;
    // The floor keeps the derivative finite.
    const Real outer = sqrt(k + 1e-24) * inverseOmega * inverseDistance * (1.0 / betaStar);
    const Real inner = 500.0 * at.viscosity / at.density * inverseOmega * square(inverseDistance);
    const Real edge = (4.0 * sigmaOmega2) * k * square(inverseDistance) / max(crossDiffusion, Real(1e-20));
    const Real f1 = tanh(square(square(min(min(max(outer, inner), edge), Real(10.0)))));
    const Real f2 = tanh(square(min(max(2.0 * outer, inner), Real(10.0))));
    const auto blend = [&](double near, double far) { return far + (near - far) * f1; };
    const auto gammaOf = [&](double beta, double sigma) {
      return beta / betaStar - sigma * kappa * kappa / sqrt(betaStar);
    };

    // k over the kinematic eddy viscosity.
    const Real frequency = limitsViscosity ? max(omega, (1.0 / a1) * vorticity * f2) : omega;
    const Real eddyViscosity = k / frequency;
    // Production over the eddy viscosity.
    Real rate = production == Production::vorticity     ? square(vorticity)
                : production == Production::katoLaunder ? strain * vorticity
                                                        : square(strain);
    if (production != Production::strain) rate = rate - (2.0 / 3.0) * frequency * at.motion.divergence;

    Real beta = blend(beta1, beta2);
    if (rotation == RotationCorrection::simple) {
      // Hellsten (1998).
      const Real ratio = vorticity / strain;
      beta = beta / (1.0 + 1.4 * ratio * (ratio - 1.0));
    } else if (rotation == RotationCorrection::full) {
      // Smirnov and Menter (2009).
      const Real scale = max(strain, 0.3 * omega);
      const Real factor = curvatureFactor(at.motion, 2.0 * at.turning / (vorticity * scale * square(scale)));
      rate = rate * max(min(factor, Real(1.25)), Real(0.0));
    }

    Real decay = betaStar * omega, resolved(0.0), adaptation(0.0);
    const Real gamma = blend(gammaOf(beta1, sigmaOmega1), gammaOf(beta2, sigmaOmega2));
    if (hybrid.detaches()) {
      const Real speed = sqrt(k + 1e-24);
      const auto found =
          hybrid.length(speed / decay, blend(hybrid.nearConstant, hybrid.farConstant), Real(1.0), eddyViscosity, at);
      decay = speed / found.length;
      resolved = found.resolved;
    } else if (hybrid.kind == HybridKind::sas) {
      // Egorov and Menter (2008).
      const Real least = 0.11 * at.sizes.mean * sqrt(3.51 * kappa / (blend(beta1, beta2) * (1.0 / betaStar) - gamma));
      const Real karman = max(kappa * strain / (at.curvature + 1e-30), least);
      const Real drive = (3.51 * kappa / sqrt(betaStar)) * square(strain * inverseOmega / karman);
      adaptation = k * max(drive - 6.0 * at.steepness, Real(0.0));
      resolved = adaptation / (adaptation + beta * square(omega));
    }
    const Real dissipation = decay * k;
    const Real kSource =
        min(eddyViscosity * rate, 20.0 * dissipation) - dissipation + betaStar * ambient.of[0] * ambient.of[1];
    const Real gain = gamma * rate + (1.0 - f1) * crossDiffusion + adaptation;
    // Cross diffusion and dilatation would go on draining omega as it fell to zero. The bound is 25 times its
    // destruction.
    const Real omegaGain = select(gain < 0.0, softlyBounded(gain, 2.0 * square(omega)), gain);
    const Real omegaSource = omegaGain - beta * (square(omega) - square(ambient.of[1]));
    const Real dynamic = at.density * eddyViscosity;
    return {
        dynamic,
        f1,
        resolved,
        {at.viscosity + blend(sigmaK1, sigmaK2) * dynamic, at.viscosity + blend(sigmaOmega1, sigmaOmega2) * dynamic},
        {at.density * kSource, at.density * omegaSource},
        {at.density * (decay + max(-rate / frequency, Real(0.0))),
         at.density * (2.0 * beta * omega + max(-omegaGain * inverseOmega, Real(0.0)))}};
  }
};

}  // namespace zcfd
