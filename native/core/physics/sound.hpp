// The acoustic perturbation equations, APE-4, of Ewert and Schröder (2003). With a bar for the mean flow:
//   dp/dt + c² div(mass) = 0          mass = density u + U p/c²
//   du/dt + grad(enthalpy) = source   enthalpy = U.u + p/density
#pragma once

#include "physics/gas.hpp"

namespace zcfd {

// A perturbation, or its rate of change.
template <class Real>
struct Wave {
  Vector<Real> velocity;
  Real pressure;
};
LINEAR_RECORD(Wave)

// Their product is the flux of acoustic energy. Both are continuous where the mean flow steps, and the wave is not.
template <class Real>
struct Carried {
  Vector<Real> mass;
  Real enthalpy;
};

// The mass flux of a plane wave for each unit of its enthalpy, on each side of a face.
template <class Real>
struct Admittances {
  Real left, right;
  // 1 where the mean flow crosses faster than sound from the left, -1 from the right, and otherwise 0.
  Real outrun;
};

template <class Real>
KERNEL_FN Admittances<Real> admittances(const Primitive<Real>& left, const Primitive<Real>& right,
                                        const Vector<Real>& unitNormal, const IdealGas& gas) {
  const Real leftSound = sqrt(gas.squaredSoundSpeed(left)), rightSound = sqrt(gas.squaredSoundSpeed(right));
  const Real mach = dot(left.velocity + right.velocity, unitNormal) / (leftSound + rightSound);
  return {left.density / leftSound, right.density / rightSound,
          select(mach > 1.0, Real(1.0), select(mach < -1.0, Real(-1.0), Real(0.0)))};
}

// The flux of the two equations through an area.
template <class Real>
KERNEL_FN Wave<Real> waveFlux(const Real& mass, const Real& enthalpy, const Vector<Real>& area) {
  return {enthalpy * area, mass};
}

// The exact solution of the Riemann problem, for unit area. Along a normal the mean flow drops out of it.
template <class Real>
KERNEL_FN Wave<Real> upwindWaveFlux(const Carried<Real>& left, const Carried<Real>& right,
                                    const Admittances<Real>& media, const Vector<Real>& unitNormal) {
  const Real leftMass = dot(left.mass, unitNormal), rightMass = dot(right.mass, unitNormal);
  const Real rise =
      (leftMass - rightMass + media.right * (right.enthalpy - left.enthalpy)) / (media.left + media.right);
  const auto choose = [&](const Real& fromLeft, const Real& between, const Real& fromRight) {
    return select(media.outrun > 0.5, fromLeft, select(media.outrun < -0.5, fromRight, between));
  };
  return waveFlux(choose(leftMass, leftMass - media.left * rise, rightMass),
                  choose(left.enthalpy, left.enthalpy + rise, right.enthalpy), unitNormal);
}

// At a wall that lets `leaving` through.
template <class Real>
KERNEL_FN Wave<Real> wallWaveFlux(const Carried<Real>& inside, const Real& leaving, const Real& admittance,
                                  const Vector<Real>& unitNormal) {
  return waveFlux(leaving, inside.enthalpy + (dot(inside.mass, unitNormal) - leaving) / admittance, unitNormal);
}

}  // namespace zcfd
