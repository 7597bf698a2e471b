#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// Roe (1981). No wave is slower than `entropyFix` times the fastest. `upwinding` is the share of the damping that is
// kept.
template <class Real>
KERNEL_FN Conserved<Real> roeFlux(const Primitive<Real>& left, const Primitive<Real>& right,
                                  const Face<Passive<Real>>& face, const IdealGas& gas, const LowMach& lowMach,
                                  double entropyFix, const Real& upwinding = Real(1.0)) {
  const Real leftSpeed = crossingSpeed(left.velocity, face);
  const Real rightSpeed = crossingSpeed(right.velocity, face);
  const Real speedJump = rightSpeed - leftSpeed;
  const Real pressureJump = right.pressure - left.pressure;

  const RoeAverage<Real> mean = roeAverage(left, right, gas);
  const Real speed = crossingSpeed(mean.velocity, face);
  const Acoustics<Real> waves = lowMach.acoustics(mean.velocity, mean.soundSpeedSquared, speed);
  const Real inverseSound = 1.0 / waves.sound;

  // After Harten and Hyman (1983): half the spread of an expansion fan, without which it could stay a shock.
  const Real slowest = entropyFix * (abs(waves.drift) + waves.sound);
  const Real slowestAcoustic = max(slowest, (0.25 * (gas.gamma + 1.0)) * speedJump);
  const Real forward = max(abs(waves.drift + waves.sound), slowestAcoustic);
  const Real backward = max(abs(waves.drift - waves.sound), slowestAcoustic);
  const Real convective = max(abs(speed), slowest);

  // All waves are damped at the convective speed; the acoustic ones then add a mass flux and a pressure.
  const Real excess = 0.5 * (forward + backward) - convective;
  const Real bias = 0.5 * (forward - backward) * inverseSound;
  const Real momentumJump = mean.density * speedJump;
  Real massPerPressure = excess * square(inverseSound), pressurePerMomentum = excess;
  if (lowMach.active()) {
    const Real skew = waves.slowing * speed * bias;
    massPerPressure = (excess + 2.0 * waves.slowing * convective - skew) / waves.referenceSquared;
    pressurePerMomentum = excess + skew;
  }
  const Real extraMass = upwinding * (bias * momentumJump + massPerPressure * pressureJump);
  const Real extraPressure = upwinding * (bias * pressureJump + pressurePerMomentum * momentumJump);
  const Real enthalpy = gas.heatCapacity * mean.soundSpeedSquared + 0.5 * squaredNorm(mean.velocity);

  // Each side's state is carried at its own speed, which upwinding raises or lowers.
  const Real leftCarrying = leftSpeed + upwinding * convective, rightCarrying = rightSpeed - upwinding * convective;
  const Real leftMass = left.density * leftCarrying, rightMass = right.density * rightCarrying;
  const Real pressure = left.pressure + right.pressure - extraPressure;
  const Real heat = gas.heatCapacity * (leftCarrying * left.pressure + rightCarrying * right.pressure);
  const Real motion = 0.5 * (leftMass * squaredNorm(left.velocity) + rightMass * squaredNorm(right.velocity));
  const Real work =
      left.pressure * leftSpeed + right.pressure * rightSpeed - extraPressure * speed + pressure * face.normalSpeed;
  return 0.5 * Conserved<Real>{leftMass + rightMass - extraMass,
                               leftMass * left.velocity + rightMass * right.velocity - extraMass * mean.velocity +
                                   pressure * face.unitNormal,
                               heat + motion + work - extraMass * enthalpy};
}

}  // namespace zcfd
