// The fields of a turbulence model, as kernels see them.
#pragma once

#include "fv/closureRows.hpp"
#include "fv/grid.hpp"
#include "physics/turbulence.hpp"

namespace zcfd {

// A model with fewer variables repeats its first.
template <class At>
KERNEL_FN auto eddiesAt(const Columns& values, const At& cell) {
  return recordOf<Eddies>([&](int k) { return values.load(cell, k < values.width ? k : 0); });
}

struct EddyFields {
  TurbulenceModel model;
  // With boundary rows, which have the values that a wall or a profile holds, and elsewhere the cell's.
  Columns values;
  // Three columns for each variable.
  Columns gradients;
  // With boundary rows, in which only held values have a diffusivity.
  Columns closure;
  Fixed<Scalar> wallDistance;
  // Absent where all walls are smooth.
  Fixed<Scalar> roughness;
  // Absent without the full rotation correction.
  Field<Scalar> turning;
  // Absent without a hybrid model, and without SAS.
  Fixed<CellSizes> sizes;
  Field<Scalar> curvature;
  // Only transition in moving frames has it.
  Fixed<Vector> frameVelocity;

  KERNEL_FN int count() const { return values.width; }

  template <class At>
  KERNEL_FN auto operator[](const At& cell) const {
    return eddiesAt(values, cell);
  }

  template <class At>
  KERNEL_FN auto roughnessAt(const At& cell) const {
    return roughness.present() ? roughness[cell] : decltype(roughness[cell])(0.0);
  }

  template <class At, class Real>
  KERNEL_FN Surroundings<Real> surroundings(const At& cell, const Primitive<Real>& state, const Real& viscosity,
                                            const Gradient<Real>& gradient) const {
    Real speed(0.0), acceleration(0.0);
    if (model.sst.transition.present) {
      const Vector<Real> velocity = frameVelocity.present() ? state.velocity - frameVelocity[cell] : state.velocity;
      const Real squared = squaredNorm(velocity) + 1e-24;
      speed = sqrt(squared);
      acceleration = dot(velocity, times(velocityGradient(gradient), velocity)) / squared;
    }
    return {
        state.density,
        viscosity,
        Real(wallDistance[cell] + (1.0 / wallLaw::grainsPerLength) * roughnessAt(cell)),
        Real(roughnessAt(cell)),
        kinematicsOf(velocityGradient(gradient)),
        turning.present() ? turning[cell] : Real(0.0),
        count() > 1 ? dot(gradients.record<Vector>(cell, 0), gradients.record<Vector>(cell, 3)) : Real(0.0),
        sizes.present() ? map(sizes[cell], [](const auto& size) { return Real(size); }) : filled<CellSizes>(Real(0.0)),
        curvature.present() ? curvature[cell] : Real(0.0),
        curvature.present() ? max(steepness(cell, 0), steepness(cell, 1)) : Real(0.0),
        speed,
        acceleration};
  }

  template <class At>
  KERNEL_FN auto steepness(const At& cell, int k) const {
    return squaredNorm(gradients.record<Vector>(cell, 3 * k)) / (square(values.load(cell, k)) + tiny);
  }
};

}  // namespace zcfd
