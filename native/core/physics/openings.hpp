// The ends of ducts. Normals point out of the domain. Mass counts from the moving face, and velocities are absolute.
#pragma once

#include "numbers/elementary.hpp"
#include "physics/eulerFlux.hpp"

namespace zcfd {

// Gas at rest, which enters along `direction`.
struct Reservoir {
  double density, pressure;
  Vector<double> direction;

  KERNEL_FN double temperature() const { return pressure / density; }
  KERNEL_FN double sonicSpeed(const IdealGas& gas) const {
    return sqrt(2.0 * gas.gamma / (gas.gamma + 1.0) * temperature());
  }

  // The share of its temperature that the gas keeps at `speed`.
  template <class Real>
  KERNEL_FN Real cooling(const Real& speed, const IdealGas& gas) const {
    return 1.0 - (0.5 / (gas.gamma * gas.heatCapacity * temperature())) * square(speed);
  }

  // It expands to the speed found inside, at most that of sound. Taking the pressure from inside instead would be stiff
  // at low Mach numbers.
  template <class Real>
  KERNEL_FN Primitive<Real> expanded(const Primitive<Real>& inside, const IdealGas& gas) const {
    const Real speed = min(max(dot(inside.velocity, direction), Real(0.0)), Real(sonicSpeed(gas)));
    const Real thinning = pow(cooling(speed, gas), gas.heatCapacity);
    return {density * thinning, speed * direction, pressure * thinning * cooling(speed, gas)};
  }

  // The state that brings in `massFlux` at the reservoir's temperature and at `backPressure`, unless it chokes.
  template <class Real>
  KERNEL_FN Primitive<Real> pumped(double massFlux, const Real& backPressure, const Face<double>& face,
                                   const IdealGas& gas) const {
    const double cosine = -dot(direction, face.unitNormal);
    const Real supply = 2.0 * (massFlux * temperature() - face.normalSpeed * backPressure),
               push = cosine * backPressure;
    const Real root = sqrt(max(square(push) + supply * massFlux / (gas.gamma * gas.heatCapacity), 0.25 * square(push)));
    const Real speed = min(supply / (push + root), Real(sonicSpeed(gas)));
    const Real entering = massFlux / (cosine * speed + face.normalSpeed);
    return {entering, speed * direction, entering * temperature() * cooling(speed, gas)};
  }
};

// What is drawn back in has lost its speed, so that reversed flow cannot feed on itself.
template <class Real>
KERNEL_FN Primitive<Real> atBackPressure(const Primitive<Real>& inside, double pressure, const Face<double>& face) {
  const Real entering = min(crossingSpeed(inside.velocity, face), Real(0.0));
  return {inside.density, inside.velocity - entering * face.unitNormal, Real(pressure)};
}

// The sound wave that leaves through a face ties the pressure on it to the mass that crosses.
template <class Real>
struct LeavingWave {
  Primitive<Real> inside;
  Real massFlux, impedance;

  KERNEL_FN LeavingWave(const Primitive<Real>& state, const Face<double>& face, const LowMach& lowMach,
                        const IdealGas& gas)
      : inside(state),
        massFlux(state.density * crossingSpeed(state.velocity, face)),
        impedance(lowMach.acoustics(state, crossingSpeed(state.velocity, face), gas).sound) {}

  KERNEL_FN Real pressureAt(const Real& leaving) const {
    return max(inside.pressure + impedance * (massFlux - leaving), 0.1 * inside.pressure);
  }

  // No more can be drawn than an expansion to the speed of sound gives.
  KERNEL_FN Real massFluxAt(double pressure, const IdealGas& gas) const {
    const Real sonic = inside.density * sqrt(gas.squaredSoundSpeed(inside));
    const Real mach = min(max(massFlux / sonic, Real(0.0)), Real(1.0));
    const Real slowing = (2.0 + (gas.gamma - 1.0) * mach) * (1.0 / (gas.gamma + 1.0));
    const Real choked = sonic * pow(slowing, (gas.gamma + 1.0) * gas.heatCapacity);
    return min(massFlux + (inside.pressure - pressure) / impedance, max(choked, massFlux));
  }

  // The flux with exactly `leaving` for its mass.
  KERNEL_FN Conserved<Real> drawn(const Real& leaving, const Face<double>& face, const IdealGas& gas) const {
    const Real pressure = pressureAt(leaving);
    const Real density = inside.density + (pressure - inside.pressure) / gas.squaredSoundSpeed(inside);
    const Real speed = leaving / density;
    const Vector<Real> velocity = inside.velocity + (speed - crossingSpeed(inside.velocity, face)) * face.unitNormal;
    return carriedFlux<Real>({density, velocity, pressure}, speed, face, gas);
  }
};

}  // namespace zcfd
