// Menter's (1994) shear-stress transport model. Transition is calibrated on the form of 2003, and so takes that.
#pragma once

#include "physics/spalartAllmaras.hpp"
#include "physics/transition.hpp"

namespace zcfd {

enum class Production : int { vorticity, strain, compressibleStrain, katoLaunder };

struct ShearStressTransport {
  double betaStar, a1;
  // The levels that Spalart and Rumsey's (2007) terms sustain.
  Eddies<double> ambient;
  Production production;
  int limitsViscosity;
  Transition transition;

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
    const Intermittency<Real> onset = transition.present ? transition(eddies, at) : filled<Intermittency>(Real(0.0));
    const Real f1 = max(tanh(square(square(min(min(max(outer, inner), edge), Real(10.0))))), onset.leastBlending);
    const Real f2 = tanh(square(min(max(2.0 * outer, inner), Real(10.0))));
    const auto blend = [&](double near, double far) { return far + (near - far) * f1; };
    const auto gammaOf = [&](double beta, double sigma) {
      return beta / betaStar - sigma * kappa * kappa / sqrt(betaStar);
    };

    // k over the kinematic eddy viscosity.
    const Real frequency =
        limitsViscosity ? max(omega, (1.0 / a1) * (transition.present ? strain : vorticity) * f2) : omega;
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
    const Real gamma =
        transition.present ? blend(5.0 / 9.0, 0.44) : blend(gammaOf(beta1, sigmaOmega1), gammaOf(beta2, sigmaOmega2));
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
    if (transition.present) rate = min(rate, 10.0 * decay * frequency);
    Real made = min(eddyViscosity * rate, 20.0 * decay * k);
    if (transition.present) {
      made = onset.effective * made;
      decay = min(max(onset.effective, Real(0.1)), Real(1.0)) * decay;
    }
    const Real kSource = made - decay * k + betaStar * ambient.of[0] * ambient.of[1];
    const Real gain = gamma * rate + (1.0 - f1) * crossDiffusion + adaptation;
    // Cross diffusion and dilatation would go on draining omega as it fell to zero. The bound is 25 times its
    // destruction.
    const Real omegaGain = select(gain < 0.0, softlyBounded(gain, 2.0 * square(omega)), gain);
    const Real omegaSource = omegaGain - beta * (square(omega) - square(ambient.of[1]));
    const Real dynamic = at.density * eddyViscosity;
    const Eddies<Real> source{kSource, omegaSource, onset.source[0], onset.source[1]};
    const Eddies<Real> sink{decay + max(-rate / frequency, Real(0.0)),
                            2.0 * beta * omega + max(-omegaGain * inverseOmega, Real(0.0)), onset.sink[0],
                            onset.sink[1]};
    const auto perVolume = [&](const Real& part) { return at.density * part; };
    return {
        dynamic, f1, resolved, diffusivity(at.viscosity, dynamic, f1), map(source, perVolume), map(sink, perVolume)};
  }

  template <class Real>
  KERNEL_FN Eddies<Real> diffusivity(const Real& viscosity, const Real& eddyViscosity, const Real& f1) const {
    Eddies<Real> found{viscosity + (sigmaK2 + (sigmaK1 - sigmaK2) * f1) * eddyViscosity,
                       viscosity + (sigmaOmega2 + (sigmaOmega1 - sigmaOmega2) * f1) * eddyViscosity, Real(0.0),
                       Real(0.0)};
    if (!transition.present) return found;
    found.of[2] = viscosity + (1.0 / transition.sigmaGamma) * eddyViscosity;
    found.of[3] = transition.sigmaThetaT * (viscosity + eddyViscosity);
    return found;
  }
};

}  // namespace zcfd
