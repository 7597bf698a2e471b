// What each kind of boundary shows to the flow. Normals point out of the domain.
#pragma once

#include "physics/eddies.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/openings.hpp"
#include "physics/wall.hpp"

namespace zcfd {

// A slip wall and a symmetry plane differ only in how the state beside them is reconstructed.
enum class BoundaryKind : int {
  symmetry,
  slipWall,
  noSlipWall,
  riemann,
  pressure,
  supersonic,
  inflow,
  massInflow,
  outflow,
  massOutflow
};

template <class Real>
KERNEL_FN Primitive<Real> mirrored(const Primitive<Real>& inside, const Face<Passive<Real>>& face) {
  return {inside.density, inside.velocity - (2.0 * crossingSpeed(inside.velocity, face)) * face.unitNormal,
          inside.pressure};
}

// What a case says of one face.
template <class Real>
struct Given {
  // At an inflow, the reservoir, with the direction of entry or zero for its velocity. At a wall, only the velocity.
  Primitive<Real> stream;
  // The turbulence of what enters.
  Eddies<Real> eddies;
  // Into a `massInflow`.
  Real massFlux;
  // Of a wall: its angular velocity, its temperature or zero, and the height of its sand grains.
  Vector<Real> spin;
  Real temperature, roughness;
};

struct Boundary {
  BoundaryKind kind;
  // Whether the stream is a profile, whose shear the boundary must keep up.
  bool sheared;
  Given<double> given;

  KERNEL_FN bool solid() const { return kind <= BoundaryKind::noSlipWall; }

  // Whether diffusion sees the given stream on the face, as it does where a profile does not clearly leave.
  KERNEL_FN bool holds(const Face<double>& face) const {
    return sheared && crossingSpeed(given.stream.velocity, face) < 0.05 * sqrt(squaredNorm(given.stream.velocity));
  }

  // The state on the face, for gradients, unless it is a `Wall`. Most open boundaries leave it to the flux to bring in
  // what lies outside.
  template <class Real>
  KERNEL_FN Primitive<Real> value(const Primitive<Real>& inside, const Face<double>& face) const {
    if (solid()) return 0.5 * (inside + mirrored(inside, face));
    return {inside.density, holds(face) ? as<Real>(given.stream.velocity) : inside.velocity, inside.pressure};
  }

  KERNEL_FN Reservoir reservoir(const Face<double>& face) const {
    const Primitive<double>& stream = given.stream;
    return {stream.density, stream.pressure, squaredNorm(stream.velocity) > 0.0 ? stream.velocity : -face.unitNormal};
  }

  // The state beyond an open boundary. Where a kind treats inflow and outflow differently, the given stream decides
  // and not the solution, so that the flux is a continuous function of the solution.
  template <class Real>
  KERNEL_FN Primitive<Real> outside(const Primitive<Real>& inside, const Face<double>& face,
                                    const IdealGas& gas) const {
    if (kind == BoundaryKind::inflow) return reservoir(face).expanded(inside, gas);
    if (kind == BoundaryKind::outflow) return atBackPressure(inside, given.stream.pressure, face);
    const Primitive<Real> stream = map(given.stream, [](double part) { return Real(part); });
    constexpr double grazing = 1e-6;
    const double speed = sqrt(squaredNorm(given.stream.velocity)) + abs(face.normalSpeed);
    if (kind == BoundaryKind::riemann || crossingSpeed(given.stream.velocity, face) < -grazing * speed) return stream;
    if (kind == BoundaryKind::supersonic) return inside;

    const Real leaving = crossingSpeed(inside.velocity, face);
    if (leaving > 0.0) return {inside.density, inside.velocity, stream.pressure};
    const Vector<Real> drawnIn = stream.velocity + (leaving - crossingSpeed(stream.velocity, face)) * face.unitNormal;
    return {stream.density, drawnIn, stream.pressure};
  }

  template <class Real>
  KERNEL_FN Conserved<Real> inviscidFlux(const Primitive<Real>& inside, const Face<double>& face,
                                         const InviscidFlux& scheme, const IdealGas& gas) const {
    if (kind == BoundaryKind::massInflow || kind == BoundaryKind::massOutflow) {
      const LeavingWave<Real> wave(inside, face, scheme.lowMach, gas);
      if (kind == BoundaryKind::massOutflow) return wave.drawn(wave.massFluxAt(given.stream.pressure, gas), face, gas);
      const auto state = reservoir(face).pumped(given.massFlux, wave.pressureAt(Real(-given.massFlux)), face, gas);
      return carriedFlux(state, -given.massFlux / state.density, face, gas);
    }
    // An upwind flux whatever the interior uses: Rusanov's would let the stream pull on waves that are leaving.
    if (!solid()) return hllcFlux(inside, outside(inside, face, gas), face, gas, scheme.lowMach);
    // Only the pressure is kept, so that not even round-off crosses.
    const Real pressure = dot(scheme(inside, mirrored(inside, face), face, gas).momentum, face.unitNormal);
    return {Real(0.0), pressure * face.unitNormal, pressure * face.normalSpeed};
  }

  // Unless it is a `Wall`. Those that slip are adiabatic, and open ones pass on the stress and heat flux of their cell.
  template <class Real>
  KERNEL_FN Conserved<Real> viscousFlux(const Primitive<Real>& state, const Gradient<Real>& gradient,
                                        const Transport<Real>& fluid, const Real& eddyViscosity,
                                        const Face<double>& face, double inverseDistance, const IdealGas& gas,
                                        bool quadratic) const {
    const Vector<double> normal = face.unitNormal;
    const Vector<Real> velocity = value(state, face).velocity;
    Matrix<Real> slope = velocityGradient(gradient);
    if (solid() || holds(face))
      slope = slope + outer(inverseDistance * (velocity - state.velocity) - times(slope, normal), normal);
    if (solid()) {
      const Real push = -dot(traction(slope, fluid.viscosity + eddyViscosity, normal), normal);
      return {Real(0.0), push * normal, push * face.normalSpeed};
    }
    const Real warming = temperatureChange(along(gradient, normal), state.density, fluid.temperature);
    return zcfd::viscousFlux<Real>({velocity, slope, warming, fluid.viscosity, eddyViscosity}, normal, gas, quadratic);
  }
};

}  // namespace zcfd
