// Langtry and Menter's (2009) model of transition.
#pragma once

#include "numbers/elementary.hpp"
#include "physics/eddies.hpp"

namespace zcfd {

constexpr int intermittencyVariable = 2;

// Reynolds numbers are of the momentum thickness, and intensities are in per cent.
namespace onset {

template <class Real>
KERNEL_FN Real lengthFactor(const Real& reynolds) {
  const Real low = 39.8189 - reynolds * (119.270e-4 + 132.567e-6 * reynolds);
  const Real middle = 263.404 - reynolds * (123.939e-2 - reynolds * (194.548e-5 - 101.695e-8 * reynolds));
  return select(reynolds < 400.0, low,
                select(reynolds < 596.0, middle, max(0.5 - 3e-4 * (reynolds - 596.0), Real(0.3188))));
}

// Where the intermittency starts to grow. The correlation is made for no less than 20.
template <class Real>
KERNEL_FN Real critical(const Real& reynolds) {
  const Real r = max(reynolds, Real(20.0));
  const Real low = r * (10120.656e-4 - r * (868.230e-6 - r * (696.506e-9 - 174.105e-12 * r))) - 396.035e-2;
  return select(r > 1870.0, r - (593.11 + 0.482 * (r - 1870.0)), low);
}

// `stretching` is the pressure-gradient parameter over the squared Reynolds number, which it therefore changes in turn.
template <class Real>
KERNEL_FN Real reynolds(const Real& intensity, const Real& stretching) {
  const Real tu = max(intensity, Real(0.027));
  const Real level =
      select(tu > 1.3, 331.50 * pow(max(tu, Real(1.3)) - 0.5658, -0.671), 1173.51 - 589.428 * tu + 0.2196 / square(tu));
  const Real share = min(tu, Real(30.0)) * (1.0 / 1.5);
  const Real slowing = exp(-(share * sqrt(share))), speeding = 0.275 * exp(-3.0 * share);
  Real found = level;
  NO_UNROLL for (int pass = 0; pass < 8; ++pass) {
    const Real lambda = min(max(stretching * square(found), Real(-0.1)), Real(0.1));
    const Real change = select(lambda > 0.0, speeding * (1.0 - exp(-35.0 * lambda)),
                               slowing * lambda * (12.986 + lambda * (123.66 + 405.689 * lambda)));
    found = found + 0.85 * (level * (1.0 + change) - found);
  }
  return max(found, Real(20.0));
}

// exp(-x^4)
template <class Real>
KERNEL_FN Real fading(const Real& x) {
  return exp(-square(square(min(x, Real(3.0)))));
}

}  // namespace onset

template <class Real>
struct Intermittency {
  // What k's production is multiplied by, and the least that SST's F1 may be.
  Real effective, leastBlending;
  // Per unit mass: of the intermittency, and of the Reynolds number of onset.
  Real source[2], sink[2];
};

struct Transition {
  double ca1, ca2, ce1, ce2, cThetaT, sigmaGamma, sigmaThetaT;
  int present, followsSeparation;

  // At which the intermittency would grow, were it triggered.
  KERNEL_FN double fastestRate(double strain) const { return 40.0 * ca1 * strain; }

  template <class Real>
  KERNEL_FN Intermittency<Real> operator()(const Eddies<Real>& eddies, const Surroundings<Real>& at) const {
    using onset::fading;
    const Real k = eddies.of[0], omega = eddies.of[1], gamma = eddies.of[2], carried = eddies.of[3];
    const Real fluidity = at.density / at.viscosity, wallTime = fluidity * square(at.wallDistance);
    const Real ratio = fluidity * k / omega, ofOmega = wallTime * omega, root = sqrt(k + 1e-24);
    const Real excess = wallTime * at.motion.strain / onset::critical(carried);

    const Real first = min(excess * (1.0 / 2.193), Real(2.0)), young = min(ratio * (1.0 / 2.5), Real(1.0));
    const Real trigger =
        max(min(max(first, square(square(first))), Real(2.0)) - 1.0 + young * square(young), Real(0.0));
    const Real sublayer = exp(-square(min(ofOmega * (1.0 / 200.0), Real(9.0))));
    const Real length = onset::lengthFactor(carried) * (1.0 - sublayer) + 40.0 * sublayer;
    // The trigger's square root, with a slope that stays finite at zero.
    const Real growth = ca1 * length * at.motion.strain * sqrt(gamma) * trigger / sqrt(trigger + 1e-3);
    const Real decay = ca2 * at.motion.vorticity * gamma * fading(0.25 * ratio);

    const Real squaredSpeed = square(at.speed);
    const Real wake = exp(-square(min(ofOmega * 1e-5, Real(9.0))));
    const Real depth = fluidity * squaredSpeed / (375.0 * at.motion.vorticity * carried);
    const Real inLayer =
        min(max(wake * fading(depth), 1.0 - square((ce2 * gamma - 1.0) * (1.0 / (ce2 - 1.0)))), Real(1.0));
    const Real pull = (cThetaT / 500.0) * fluidity * squaredSpeed * (1.0 - inLayer);
    const Real local =
        onset::reynolds(81.64965809277261 * root / at.speed, at.acceleration / (fluidity * squaredSpeed));

    const Real bubble = min(2.0 * max(excess * (1.0 / 3.235) - 1.0, Real(0.0)) * fading(0.05 * ratio), Real(2.0));
    return {followsSeparation ? max(gamma, bubble * inLayer) : gamma,
            fading(square(fluidity * at.wallDistance * root * (1.0 / 120.0))),
            {growth * (1.0 - ce1 * gamma) - decay * (ce2 * gamma - 1.0), pull * (local - carried)},
            {1.5 * ce1 * growth + 2.0 * ce2 * decay, pull}};
  }
};

}  // namespace zcfd
