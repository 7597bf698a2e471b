#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// Rusanov (1961): every wave is damped as the fastest is.
template <class Real>
KERNEL_FN Conserved<Real> rusanovFlux(const Primitive<Real>& left, const Primitive<Real>& right,
                                      const Face<Passive<Real>>& face, const IdealGas& gas) {
  const Real leftSpeed = crossingSpeed(left.velocity, face);
  const Real rightSpeed = crossingSpeed(right.velocity, face);
  const Real fastest = max(abs(leftSpeed) + gas.soundSpeed(left), abs(rightSpeed) + gas.soundSpeed(right));
  return 0.5 *
         (carriedFlux(left, leftSpeed + fastest, face, gas) + carriedFlux(right, rightSpeed - fastest, face, gas));
}

}  // namespace zcfd
