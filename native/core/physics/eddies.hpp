// What the turbulence models share: what they are told of a point, and what they say of it.
#pragma once

#include "physics/gas.hpp"

namespace zcfd {

constexpr int mostEddyEquations = 4;

// A number for each variable of a model, per unit mass: the working viscosity of SA; or k and omega, and with
// transition the intermittency and the Reynolds number of onset.
template <class Real>
struct Eddies {
  Real of[4];
};
static_assert(widthOf<Eddies> == mostEddyEquations);

// Unrolled, so that records indexed by the variable stay in registers.
template <class Visit>
KERNEL_FN void forEachEddy(int count, Visit visit) {
  UNROLL for (int k = 0; k < mostEddyEquations; ++k) {
    if (k < count) visit(k);
  }
}

template <class Real>
KERNEL_FN Real largest(const Eddies<Real>& values) {
  return max(max(values.of[0], values.of[1]), max(values.of[2], values.of[3]));
}

// `own` times the difference of the logarithms, to second order, and never more than twice `own`. At the edge of a
// layer k and omega fall by powers of ten from cell to cell, and a plain difference would swamp the cell outside.
template <class Real>
KERNEL_FN Real relativeDifference(const Real& own, const Real& other) {
  return (own + own) * (other - own) / (own + other + tiny);
}

// The share of itself by which a variable may fall in one step towards a steady state.
constexpr double deepestFall = 0.9;

enum class RotationCorrection : int { none, simple, full };

template <class Real>
struct Kinematics {
  // The magnitudes S and Omega.
  Real strain, vorticity;
  Real divergence;
};

template <class Real>
KERNEL_FN Kinematics<Real> kinematicsOf(const Matrix<Real>& slope) {
  const Real shear = square(slope.x.y + slope.y.x) + square(slope.y.z + slope.z.y) + square(slope.z.x + slope.x.z);
  const Real stretch = square(slope.x.x) + square(slope.y.y) + square(slope.z.z);
  const Real spin = square(slope.x.y - slope.y.x) + square(slope.y.z - slope.z.y) + square(slope.z.x - slope.x.z);
  // Far below any real rate, yet its fourth power is a normal number.
  constexpr double leastSquared = 1e-60;
  return {sqrt(2.0 * stretch + shear + leastSquared), sqrt(spin + leastSquared), trace(slope)};
}

// 2 W_ik S_jk DS_ij/Dt, from the velocity gradient and its rate of change along a path.
template <class Real>
KERNEL_FN Real axesTurning(const Matrix<Real>& slope, const Matrix<Real>& rate) {
  const auto term = [&](const Vector<double>& axis) {
    const Vector<Real> column = times(slope, axis), row = transposeTimes(slope, axis);
    return dot(column - row, times(rate, column + row) + transposeTimes(rate, column + row));
  };
  return 0.25 * (term({1.0, 0.0, 0.0}) + term({0.0, 1.0, 0.0}) + term({0.0, 0.0, 1.0}));
}

template <class Real>
struct CellSizes {
  // The side of a cube of its volume; its largest dimension; and its smallest, which at a wall is along the normal.
  Real mean, longest, thinnest;
};

template <class Real>
struct Surroundings {
  Real density, viscosity;
  // From where the nearest wall's log law has its origin, and the height of that wall's sand grains.
  Real wallDistance, roughness;
  Kinematics<Real> motion;
  // `axesTurning`, where the full rotation correction needs it.
  Real turning;
  // The product of the gradients of k and omega.
  Real crossGradient;
  // For hybrid models. SAS also has the velocity's Laplacian, and the larger squared gradient of ln k and ln omega.
  CellSizes<Real> sizes;
  Real curvature, steepness;
  // For transition: the speed in the cell's frame, and its rate of change along a streamline.
  Real speed, acceleration;
};

template <class Real>
struct Closure {
  Real eddyViscosity;
  // Menter's F1.
  Real blending;
  // From 0 where the model stands for all eddies to 1 where the mesh carries the large ones.
  Real resolved;
  Eddies<Real> diffusivity;
  // Per unit volume.
  Eddies<Real> source;
  // How fast the source falls as its own variable rises, by the terms that destroy it. Never negative.
  Eddies<Real> sink;
};

}  // namespace zcfd
