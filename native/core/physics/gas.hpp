// The states of a perfect gas. In the solver's units the gas constant is 1, so temperature is pressure over density.
#pragma once

#include "numbers/record.hpp"
#include "numbers/vector.hpp"

namespace zcfd {

template <class Real>
struct Primitive {
  Real density;
  Vector<Real> velocity;
  Real pressure;
};
LINEAR_RECORD(Primitive)

// Amounts per unit volume, or their fluxes.
template <class Real>
struct Conserved {
  Real mass;
  Vector<Real> momentum;
  Real energy;
};
LINEAR_RECORD(Conserved)

// The derivatives of a state along each axis.
template <class Real>
struct Gradient {
  Primitive<Real> x, y, z;
};
LINEAR_RECORD(Gradient)

template <class Real, class Geometric>
KERNEL_FN Primitive<Real> along(const Gradient<Real>& gradient, const Vector<Geometric>& offset) {
  return offset.x * gradient.x + offset.y * gradient.y + offset.z * gradient.z;
}

template <class Real>
KERNEL_FN Matrix<Real> velocityGradient(const Gradient<Real>& gradient) {
  return {gradient.x.velocity, gradient.y.velocity, gradient.z.velocity};
}

template <class Real>
KERNEL_FN Vector<Real> pressureGradient(const Gradient<Real>& gradient) {
  return {gradient.x.pressure, gradient.y.pressure, gradient.z.pressure};
}

template <class Real>
struct Transport {
  Real temperature, viscosity;
};

struct IdealGas {
  double gamma;
  // At constant volume: 1 / (gamma - 1).
  double heatCapacity;
  double referenceViscosity, referenceTemperature;
  double sutherlandTemperature;
  // Thermal conductivity over viscosity: cp / Pr.
  double conduction;
  // The same for eddies.
  double eddyConduction;

  template <class Real>
  KERNEL_FN Conserved<Real> conserved(const Primitive<Real>& state) const {
    const Vector<Real> momentum = state.density * state.velocity;
    return {state.density, momentum, heatCapacity * state.pressure + 0.5 * dot(momentum, state.velocity)};
  }

  template <class Real>
  KERNEL_FN Primitive<Real> primitive(const Conserved<Real>& state) const {
    const Vector<Real> velocity = (1.0 / state.mass) * state.momentum;
    return {state.mass, velocity, (gamma - 1.0) * (state.energy - 0.5 * dot(state.momentum, velocity))};
  }

  template <class Real>
  KERNEL_FN Real squaredSoundSpeed(const Primitive<Real>& state) const {
    return gamma * state.pressure / state.density;
  }

  template <class Real>
  KERNEL_FN Real sutherland(const Real& temperature) const {
    return temperature * sqrt(temperature) / (temperature + sutherlandTemperature);
  }

  template <class Real>
  KERNEL_FN Transport<Real> transport(const Primitive<Real>& state) const {
    const Real temperature = state.pressure / state.density;
    return {temperature, (referenceViscosity / sutherland(referenceTemperature)) * sutherland(temperature)};
  }
};

}  // namespace zcfd
