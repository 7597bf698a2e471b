// The choice among the inviscid fluxes.
#pragma once

#include "physics/hllc.hpp"
#include "physics/roe.hpp"
#include "physics/rusanov.hpp"

namespace zcfd {

enum class FluxScheme : int { hllc, roe, rusanov };

struct InviscidFlux {
  FluxScheme scheme;
  double entropyFix;
  LowMach lowMach;

  KERNEL_FN bool keepsShear() const { return scheme != FluxScheme::rusanov; }

  template <class Real>
  KERNEL_FN Conserved<Real> operator()(const Primitive<Real>& left, const Primitive<Real>& right,
                                       const Face<Passive<Real>>& face, const IdealGas& gas,
                                       const Real& upwinding = Real(1.0)) const {
    if (scheme == FluxScheme::roe) return roeFlux(left, right, face, gas, lowMach, entropyFix, upwinding);
    if (scheme == FluxScheme::hllc) return hllcFlux(left, right, face, gas, lowMach);
    return rusanovFlux(left, right, face, gas, lowMach);
  }
};

}  // namespace zcfd
