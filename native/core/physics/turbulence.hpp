// The choice among the turbulence models, and the transport of their variables.
#pragma once

#include "physics/sst.hpp"
#include "physics/wallLaw.hpp"

namespace zcfd {

enum class ModelName : int { sa, sst };

// Walls and canopies act on these first variables, and not on those of transition.
constexpr int turbulentVariables = 2;

// What a face carries of one variable, from left to right.
template <class Real>
struct Exchange {
  Real convected;
  // The normal derivative times the area: with the diffusivity, and alone.
  Real diffused, slope;
};
LINEAR_RECORD(Exchange)

template <class Real>
struct ScalarSide {
  Real atFace, diffusivity;
};

// `share` is the weight of the right side at the face.
template <class Real>
KERNEL_FN Exchange<Real> exchangeOf(const ScalarSide<Real>& left, const ScalarSide<Real>& right, const Real& massFlux,
                                    const Real& slope, const Passive<Real>& share) {
  return {massFlux * select(massFlux > 0.0, left.atFace, right.atFace),
          (left.diffusivity + share * (right.diffusivity - left.diffusivity)) * slope, slope};
}

struct TurbulenceModel {
  ModelName name;
  RotationCorrection rotation;
  // Zero where the variables must stay positive. SA-neg's need not, nor a polynomial's k, and this is the size at which
  // it is small.
  double signedBelow;
  ShearStressTransport sst;
  Hybrid hybrid;

  template <class Real>
  KERNEL_FN Closure<Real> close(const Eddies<Real>& eddies, const Surroundings<Real>& at) const {
    return name == ModelName::sst ? sst.close(eddies, at, rotation, hybrid)
                                  : sa::close(eddies.of[0], at, rotation, hybrid);
  }

  // The size against which a change of a variable is judged.
  template <class Real>
  KERNEL_FN Real magnitude(const Real& value) const {
    return signedBelow > 0.0 ? sqrt(square(value) + square(signedBelow)) : value;
  }

  // Turns `diffusivity` into a dynamic one.
  template <class Real>
  KERNEL_FN Real diffusionFactor(const Real& density) const {
    return name == ModelName::sa ? (1.0 / sa::sigma) * density : Real(1.0);
  }

  // The net flux out of a cell, from the sum over its faces.
  template <class Real>
  KERNEL_FN Real outflow(const Exchange<Real>& sum, const Real& density, const Real& value) const {
    const Real diffused = name == ModelName::sa ? sum.diffused - sa::cb2 * value * sum.slope : sum.diffused;
    return sum.convected - diffusionFactor(density) * diffused;
  }

  // Of one of the `turbulentVariables`.
  template <class Real>
  KERNEL_FN Real wallValue(int variable, const Real& kinematicViscosity, double firstCentre) const {
    return variable == 1 ? 10.0 * sst.sublayerOmega(kinematicViscosity, firstCentre) : Real(0.0);
  }

  // On a boundary that holds these values, in a wall's layer.
  template <class Real>
  KERNEL_FN Eddies<Real> heldDiffusivity(const Eddies<Real>& values, const Real& viscosity, const Real& density) const {
    if (name == ModelName::sa) return filled<Eddies>(viscosity / density + (1.0 + sa::cb2) * values.of[0]);
    return sst.diffusivity(viscosity, density * values.of[0] / values.of[1], Real(1.0));
  }

  // The sources per unit mass in a cell on a wall whose `layer` is not resolved. k has the layer's production, and the
  // other variables are drawn to the layer's values, far faster than transport can move them.
  template <class Real>
  KERNEL_FN Eddies<Real> wallCellSource(const Eddies<Real>& eddies, const WallLayer<double>& layer,
                                        double kinematicViscosity, double firstCentre, double roughness) const {
    const double friction = layer.frictionVelocity;
    const double pull = 20.0 * (kinematicViscosity / firstCentre + friction) / firstCentre;
    const double height = firstCentre + roughness / wallLaw::grainsPerLength, share = layer.viscousShare;
    if (name == ModelName::sa) return {pull * (sa::kappa * friction * height - eddies.of[0]), Real(0.0)};
    const double inner = (1.0 / 3.0) * sst.sublayerOmega(kinematicViscosity, firstCentre + layer.offset);
    const double outer = friction / (sst.kappa * height * sqrt(sst.betaStar));
    const double omega = pow(pow(inner, 1.3) + pow(outer, 1.3), 1.0 / 1.3);
    const double production = square(square(friction)) / kinematicViscosity * share * (1.0 - share);
    return {production - (sst.betaStar * omega) * eddies.of[0], pull * (omega - eddies.of[1])};
  }
};

}  // namespace zcfd
