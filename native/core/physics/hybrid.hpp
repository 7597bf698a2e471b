// Detached-eddy simulation: a RANS model whose length gives way to the cell's, except in wall layers.
#pragma once

#include "numbers/elementary.hpp"
#include "physics/eddies.hpp"

namespace zcfd {

enum class HybridKind : int { none, des, ddes, iddes, sas };

// The velocity gradient's norm.
template <class Real>
KERNEL_FN Real gradientSize(const Kinematics<Real>& motion) {
  return sqrt(0.5 * (square(motion.strain) + square(motion.vorticity)));
}

// Near 1 in a log layer, and 0 outside the layer.
template <class Real>
KERNEL_FN Real layerRatio(const Real& kinematicViscosity, const Real& wallDistance, const Kinematics<Real>& motion) {
  return kinematicViscosity / (square(0.41 * wallDistance) * gradientSize(motion));
}

// tanh(x to the `power`) for an x from 0.
template <class Real>
KERNEL_FN Real shield(const Real& x, double power) {
  const Real bounded = min(x, Real(40.0));
  return tanh(power == 3.0 ? bounded * square(bounded) : pow(bounded + tiny, power));
}

template <class Real>
struct HybridLength {
  Real length, resolved;
};

struct Hybrid {
  HybridKind kind;
  // C_DES near a wall and far from it, which SST blends.
  double nearConstant, farConstant;
  // Of the shielding function; IDDES's c_w, c_t and c_l; and whether its width heeds the cell's thickness.
  double shieldFactor, shieldPower, wallShare, turbulentFactor, laminarFactor;
  int heedsThickness;

  KERNEL_FN bool detaches() const { return kind != HybridKind::none && kind != HybridKind::sas; }

  // Spalart et al. (1997, 2006), Shur et al. (2008), and Gritskevich et al. (2012) for SST. `correction` is the
  // low-Reynolds-number one, Psi.
  template <class Real>
  KERNEL_FN HybridLength<Real> length(const Real& modelled, const Real& constant, const Real& correction,
                                      const Real& eddyViscosity, const Surroundings<Real>& at) const {
    const Real turbulent = layerRatio(eddyViscosity, at.wallDistance, at.motion);
    const Real laminar = layerRatio(at.viscosity / at.density, at.wallDistance, at.motion);
    const Real longest = at.sizes.longest;
    if (kind != HybridKind::iddes) {
      const Real filter = constant * correction * longest;
      const Real shielded =
          kind == HybridKind::ddes ? shield(shieldFactor * (turbulent + laminar), shieldPower) : Real(0.0);
      return {shielded * modelled + (1.0 - shielded) * min(modelled, filter),
              select(filter < modelled, 1.0 - shielded, Real(0.0))};
    }
    const Real width =
        min(max(wallShare * max(at.wallDistance, longest), heedsThickness ? at.sizes.thinnest : Real(0.0)), longest);
    const Real a = 0.25 - min(at.wallDistance / longest, Real(8.0)), bell = 2.0 * exp(-9.0 * square(a));
    const Real shielded = max(shield(shieldFactor * turbulent, shieldPower), min(bell, Real(1.0)));
    const Real peak = max(select(a < 0.0, bell, 2.0 * exp(-11.09 * square(a))) - 1.0, Real(0.0));
    const Real elevation =
        correction * peak *
        (1.0 - max(shield(square(turbulentFactor) * turbulent, 3.0), shield(square(laminarFactor) * laminar, 10.0)));
    return {shielded * (1.0 + elevation) * modelled + (1.0 - shielded) * constant * correction * width, 1.0 - shielded};
  }
};

}  // namespace zcfd
