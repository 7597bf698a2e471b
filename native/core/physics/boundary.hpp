// What each kind of boundary shows to the flow. Normals point out of the domain.
#pragma once

#include "physics/inviscidFlux.hpp"

namespace zcfd {

// A slip wall and a symmetry plane differ only in how the state beside them is reconstructed.
enum class BoundaryKind : int { symmetry, slipWall, noSlipWall, riemann, pressure, supersonic };

template <class Real>
KERNEL_FN Primitive<Real> mirrored(const Primitive<Real>& inside, const Face<Passive<Real>>& face) {
  return {inside.density, inside.velocity - (2.0 * crossingSpeed(inside.velocity, face)) * face.unitNormal,
          inside.pressure};
}

struct Boundary {
  BoundaryKind kind;
  Primitive<double> stream;

  KERNEL_FN bool solid() const { return kind <= BoundaryKind::noSlipWall; }

  // The state on the face, for gradients. Open boundaries leave it to the flux to bring in what lies outside.
  template <class Real>
  KERNEL_FN Primitive<Real> value(const Primitive<Real>& inside, const Face<Passive<Real>>& face) const {
    if (kind == BoundaryKind::noSlipWall) return {inside.density, zeroVector<Real>(), inside.pressure};
    if (solid()) return 0.5 * (inside + mirrored(inside, face));
    return inside;
  }

  // The state beyond an open boundary. Where a kind treats inflow and outflow differently, the given stream decides
  // and not the solution, so that the flux is a continuous function of the solution.
  template <class Real>
  KERNEL_FN Primitive<Real> outside(const Primitive<Real>& inside, const Face<Passive<Real>>& face) const {
    const Primitive<Real> given = map(stream, [](double part) { return Real(part); });
    constexpr double grazing = 1e-6;
    const bool enters = crossingSpeed(stream.velocity, face) < -grazing * sqrt(squaredNorm(stream.velocity));
    if (kind == BoundaryKind::riemann || enters) return given;
    if (kind == BoundaryKind::supersonic) return inside;

    const Real leaving = crossingSpeed(inside.velocity, face);
    if (leaving > 0.0) return {inside.density, inside.velocity, given.pressure};
    const Vector<Real> drawnIn = given.velocity + (leaving - crossingSpeed(given.velocity, face)) * face.unitNormal;
    return {given.density, drawnIn, given.pressure};
  }

  template <class Real>
  KERNEL_FN Conserved<Real> inviscidFlux(const Primitive<Real>& inside, const Face<Passive<Real>>& face,
                                         const InviscidFlux& scheme, const IdealGas& gas) const {
    // An upwind flux whatever the interior uses: Rusanov's would let the stream pull on waves that are leaving.
    if (!solid()) return hllcFlux(inside, outside(inside, face), face, gas);
    // Only the pressure is kept, so that not even round-off crosses.
    const Real pressure = dot(scheme(inside, mirrored(inside, face), face, gas).momentum, face.unitNormal);
    return {Real(0.0), pressure * face.unitNormal, pressure * face.normalSpeed};
  }
};

}  // namespace zcfd
