#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// Rusanov (1961): every wave is damped as the fastest is.
template <class Real>
KERNEL_FN Conserved<Real> rusanovFlux(const Primitive<Real>& left, const Primitive<Real>& right,
                                      const Face<Passive<Real>>& face, const IdealGas& gas, const LowMach& lowMach) {
  const Real leftSpeed = crossingSpeed(left.velocity, face);
  const Real rightSpeed = crossingSpeed(right.velocity, face);
  const auto inLeft = lowMach.acoustics(left, leftSpeed, gas), inRight = lowMach.acoustics(right, rightSpeed, gas);
  const Real fastest = max(abs(inLeft.drift) + inLeft.sound, abs(inRight.drift) + inRight.sound);
  Conserved<Real> sum =
      carriedFlux(left, leftSpeed + fastest, face, gas) + carriedFlux(right, rightSpeed - fastest, face, gas);
  if (lowMach.active()) {
    sum = sum - (fastest * (right.pressure - left.pressure)) * lowMach.compliance(0.5 * (left + right), gas);
  }
  return 0.5 * sum;
}

}  // namespace zcfd
