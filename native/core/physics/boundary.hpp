// What each kind of boundary shows to the flow. Normals point out of the domain.
#pragma once

#include "numbers/elementary.hpp"
#include "physics/eddies.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/viscousFlux.hpp"

namespace zcfd {

// A slip wall and a symmetry plane differ only in how the state beside them is reconstructed.
enum class BoundaryKind : int { symmetry, slipWall, noSlipWall, riemann, pressure, supersonic, inflow, outflow };

template <class Real>
KERNEL_FN Primitive<Real> mirrored(const Primitive<Real>& inside, const Face<Passive<Real>>& face) {
  return {inside.density, inside.velocity - (2.0 * crossingSpeed(inside.velocity, face)) * face.unitNormal,
          inside.pressure};
}

struct Boundary {
  BoundaryKind kind;
  // At an inflow, the state of the reservoir.
  Primitive<double> stream;
  // The turbulence of what enters.
  Eddies<double> eddies;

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
  KERNEL_FN Primitive<Real> outside(const Primitive<Real>& inside, const Face<Passive<Real>>& face,
                                    const IdealGas& gas) const {
    const Primitive<Real> given = map(stream, [](double part) { return Real(part); });
    if (kind == BoundaryKind::inflow) return fromReservoir(inside, face, gas);
    if (kind == BoundaryKind::outflow) return atBackPressure(inside, face);
    constexpr double grazing = 1e-6;
    const bool enters = crossingSpeed(stream.velocity, face) < -grazing * sqrt(squaredNorm(stream.velocity));
    if (kind == BoundaryKind::riemann || enters) return given;
    if (kind == BoundaryKind::supersonic) return inside;

    const Real leaving = crossingSpeed(inside.velocity, face);
    if (leaving > 0.0) return {inside.density, inside.velocity, given.pressure};
    const Vector<Real> drawnIn = given.velocity + (leaving - crossingSpeed(given.velocity, face)) * face.unitNormal;
    return {given.density, drawnIn, given.pressure};
  }

  // The gas expands along the normal to the speed found inside, at most that of sound. Taking the pressure from inside
  // instead would be stiff at low Mach numbers.
  template <class Real>
  KERNEL_FN Primitive<Real> fromReservoir(const Primitive<Real>& inside, const Face<Passive<Real>>& face,
                                          const IdealGas& gas) const {
    const double enthalpy = gas.heatCapacity * gas.squaredSoundSpeed(stream);
    const double sonic = sqrt(2.0 / (gas.gamma + 1.0) * gas.squaredSoundSpeed(stream));
    const Real speed = min(max(-crossingSpeed(inside.velocity, face), Real(0.0)), Real(sonic));
    const Real cooling = 1.0 - (0.5 / enthalpy) * square(speed);
    const Real thinning = pow(cooling, gas.heatCapacity);
    return {stream.density * thinning, -speed * face.unitNormal, stream.pressure * thinning * cooling};
  }

  // What is drawn back in has lost its speed, so that reversed flow cannot feed on itself.
  template <class Real>
  KERNEL_FN Primitive<Real> atBackPressure(const Primitive<Real>& inside, const Face<Passive<Real>>& face) const {
    const Real entering = min(crossingSpeed(inside.velocity, face), Real(0.0));
    return {inside.density, inside.velocity - entering * face.unitNormal, Real(stream.pressure)};
  }

  template <class Real>
  KERNEL_FN Conserved<Real> inviscidFlux(const Primitive<Real>& inside, const Face<Passive<Real>>& face,
                                         const InviscidFlux& scheme, const IdealGas& gas) const {
    // An upwind flux whatever the interior uses: Rusanov's would let the stream pull on waves that are leaving.
    if (!solid()) return hllcFlux(inside, outside(inside, face, gas), face, gas, scheme.lowMach);
    // Only the pressure is kept, so that not even round-off crosses.
    const Real pressure = dot(scheme(inside, mirrored(inside, face), face, gas).momentum, face.unitNormal);
    return {Real(0.0), pressure * face.unitNormal, pressure * face.normalSpeed};
  }

  // Solid boundaries are adiabatic and do no work. Open ones pass on the stress and heat flux of their cell.
  template <class Real>
  KERNEL_FN Conserved<Real> viscousFlux(const Primitive<Real>& state, const Gradient<Real>& gradient,
                                        const Transport<Real>& fluid, const Real& eddyViscosity,
                                        const Face<double>& face, double inverseDistance, const IdealGas& gas,
                                        bool quadratic) const {
    const Vector<double> normal = face.unitNormal;
    const Matrix<Real> slope = velocityGradient(gradient);
    if (!solid()) {
      const Real warming = temperatureChange(along(gradient, normal), state.density, fluid.temperature);
      return zcfd::viscousFlux<Real>({state.velocity, slope, warming, fluid.viscosity, eddyViscosity}, normal, gas,
                                     quadratic);
    }
    const Vector<Real> rate = inverseDistance * (value(state, face).velocity - state.velocity);
    if (kind == BoundaryKind::noSlipWall)
      return {Real(0.0), -traction(outer(rate, normal), fluid.viscosity, normal), Real(0.0)};
    const Matrix<Real> mirroredSlope = slope + outer(rate - times(slope, normal), normal);
    return {Real(0.0), -dot(traction(mirroredSlope, fluid.viscosity + eddyViscosity, normal), normal) * normal,
            Real(0.0)};
  }
};

}  // namespace zcfd
