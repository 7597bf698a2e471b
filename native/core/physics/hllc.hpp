#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// Toro, Spruce and Speares (1994), with the wave speeds of Batten et al. (1997), which keep states positive.
// Preconditioning changes those speeds alone, as in Luo, Baum and Löhner (2005).
template <class Real>
KERNEL_FN Conserved<Real> hllcFlux(const Primitive<Real>& left, const Primitive<Real>& right,
                                   const Face<Passive<Real>>& face, const IdealGas& gas, const LowMach& lowMach) {
  const Real leftSpeed = crossingSpeed(left.velocity, face);
  const Real rightSpeed = crossingSpeed(right.velocity, face);
  const RoeAverage<Real> mean = roeAverage(left, right, gas);
  const auto inMean = lowMach.acoustics(mean.velocity, mean.soundSpeedSquared, crossingSpeed(mean.velocity, face));
  const auto inLeft = lowMach.acoustics(left, leftSpeed, gas), inRight = lowMach.acoustics(right, rightSpeed, gas);
  const Real leftWave = min(inLeft.drift - inLeft.sound, inMean.drift - inMean.sound);
  const Real rightWave = max(inRight.drift + inRight.sound, inMean.drift + inMean.sound);

  const Real leftSwept = left.density * (leftWave - leftSpeed);
  const Real rightSwept = right.density * (rightWave - rightSpeed);
  const Real contact =
      (right.pressure - left.pressure + leftSwept * leftSpeed - rightSwept * rightSpeed) / (leftSwept - rightSwept);

  // Only the side of the contact on which the face lies matters.
  const auto onRight = contact < 0.0;
  const Primitive<Real> state = select(onRight, right, left);
  const Real speed = select(onRight, rightSpeed, leftSpeed);
  const Real wave = select(onRight, rightWave, leftWave);
  const Real passedWave = select(onRight, max(rightWave, Real(0.0)), min(leftWave, Real(0.0)));

  // The jump across that wave, weighted by its speed if it has passed the face.
  const Real weight = passedWave * (contact - speed) / (wave - contact);
  const Real push = weight * select(onRight, rightSwept, leftSwept);
  const Conserved<Real> flux = carriedFlux(state, speed + weight, face, gas);
  return {flux.mass, flux.momentum + push * face.unitNormal,
          flux.energy + push * (contact + face.normalSpeed) + weight * state.pressure};
}

}  // namespace zcfd
