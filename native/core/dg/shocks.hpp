// What keeps polynomials sound at a shock: Persson and Peraire's (2006) sensor, and Zhang and Shu's (2010) limiter.
#pragma once

#include "dg/joints.hpp"
#include "dg/operators.hpp"

namespace zcfd {

enum class Sensed : int { density, temperature, mach, turbulence };

KERNEL(FindSensed, lanes) {
  Sensed variable;
  IdealGas gas;
  Field<Primitive> primitive;
  Columns eddies;
  Field<Scalar> sensed;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    const auto state = primitive[node];
    sensed.store(node, variable == Sensed::density       ? state.density
                       : variable == Sensed::temperature ? state.pressure / state.density
                       : variable == Sensed::mach
                           ? sqrt(squaredNorm(state.velocity) / gas.squaredSoundSpeed(state) + tiny)
                           : eddies.load(node, 0));
  }
};

// From 0 to 1 for each element, by the share that its highest modes have in the variable's square.
KERNEL(SenseShocks, lanes) {
  Strip elements, nodes;
  // Its rows are in order of degree, and those from `firstHighest` have the element's.
  Sparse toModes;
  int firstHighest;
  // The power of ten of that share at which half the viscosity is on, and how many more turn on the rest.
  double threshold, width;
  // A variable that may vanish counts as no less than this, here in the orthonormal basis.
  double least;
  Field<Scalar> sensed, roughness;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    using Real = typename At::Real;
    const unsigned element = elements.elementOf(place);
    Real highest(tiny), all(square(least) + tiny);
    for (int mode = 0; mode < nodes.rows; ++mode) {
      Real size(0.0);
      toModes.forEach(
          mode, [&](unsigned node, double weight) { size = size + weight * sensed[nodes.at(place, element, node)]; });
      all = all + square(size);
      if (mode >= firstHighest) highest = highest + square(size);
    }
    constexpr double decades = 0.4342944819032518, rightAngle = 1.5707963267948966;
    const Real excess = (decades * log(highest / all) - threshold) * (1.0 / width);
    const Real angle = rightAngle * max(min(excess, Real(1.0)), Real(-1.0));
    roughness.store(place, select(excess > -1.0, max(0.5 + 0.5 * acuteSine(angle), Real(0.0)), Real(0.0)));
  }
};

KERNEL(FindLargerSides, lanes) {
  Joints joints;
  Field<Scalar> sides, faces;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    faces.store(face, max(sides[joints.left[face]], sides[joints.right[face]]));
  }
};

// Draws an element's nodes towards their mean, which stays as it is, until each has some density and pressure.
KERNEL(KeepPositive, lanes) {
  Strip elements, nodes;
  // Its one row, times the nodes' volumes, integrates over the element.
  Sparse integral;
  Fixed<Scalar> volumes;
  IdealGas gas;
  Columns state;

  // Of the mean's.
  static constexpr double leastShare = 0.02;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    using Real = typename At::Real;
    const auto nodeAt = [&](unsigned node) { return nodes.at(place, elements.elementOf(place), node); };
    const auto meanOf = [&](int column) {
      Real sum(0.0), volume(0.0);
      integral.forEach(0, [&](unsigned node, double weight) {
        sum = sum + weight * volumes[nodeAt(node)] * state.load(nodeAt(node), column);
        volume = volume + weight * volumes[nodeAt(node)];
      });
      return sum / volume;
    };
    const Conserved<Real> mean = recordOf<Conserved>(meanOf);
    const auto allowed = [&](const Real& middle, const Real& own) {
      return select(own < leastShare * middle, (1.0 - leastShare) * middle / (middle - own), Real(1.0));
    };
    // Pressure is concave along the way to the mean, once density is positive.
    const Real pressure = gas.primitive(mean).pressure;
    Real kept(1.0);
    for (int node = 0; node < nodes.rows; ++node) {
      const Conserved<Real> own = state.record<Conserved>(nodeAt(node));
      const Real share = allowed(mean.mass, own.mass);
      kept = min(kept, share * allowed(pressure, gas.primitive(mean + share * (own - mean)).pressure));
    }
    // An element whose mean has failed is left for the run to find.
    kept = select(min(mean.mass, pressure) > 0.0, kept, Real(1.0));
    if (!any(kept < 1.0)) return;
    for (int column = 0; column < state.width; ++column) {
      const Real middle = meanOf(column);
      for (int node = 0; node < nodes.rows; ++node) {
        const Real own = state.load(nodeAt(node), column);
        state.store(nodeAt(node), column, select(kept < 1.0, middle + kept * (own - middle), own));
      }
    }
  }
};

}  // namespace zcfd
