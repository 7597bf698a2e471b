// The transport of a turbulence model's variables by polynomials.
//
// Those of SA-neg and k may dip below zero. Omega spans many powers of ten in one
// element, so its polynomial is that of its logarithm (Bassi et al., 2005). The state still holds omega itself.
#pragma once

#include "dg/joints.hpp"
#include "dg/nodes.hpp"
#include "fv/eddyFields.hpp"
#include "fv/patch.hpp"

namespace zcfd {

constexpr int omegaVariable = 1;

template <class Real>
KERNEL_FN Real carriedForm(int variable, const Real& value) {
  return variable == omegaVariable ? log(value) : value;
}

KERNEL(CarryEddies, lanes) {
  Columns state, carried;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    for (int k = 0; k < carried.width; ++k)
      carried.store(node, k, carriedForm(k, state.load(node, flowWidth + k) / state.load(node, 0)));
  }
};

// Whether the boundary fixes the model's variables, which a wall with a law leaves to the sources of its nearest nodes.
KERNEL_FN bool holdsEddies(const Patch& patch) {
  return patch.kind == BoundaryKind::noSlipWall && !patch.layers.present();
}

KERNEL_FN double wallForm(int variable, const Row& face, const Grid& grid, const TurbulenceModel& model,
                          double kinematicViscosity) {
  const double distance = grid.view(face, grid.left[face], grid.right[face]).leftDistance();
  return carriedForm(variable, model.wallValue(variable, kinematicViscosity, distance));
}

KERNEL(FindEddyRimValues, rows) {
  Grid grid;
  Joints joints;
  Patch patch;
  TurbulenceModel model;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Columns eddyTraces, eddyFaces;

  KERNEL_FN void operator()(const Row& face) const {
    const double viscosity = transport[grid.left[face]].viscosity / primitive[grid.left[face]].density;
    for (int k = 0; k < eddyFaces.width; ++k) {
      eddyFaces.store(
          face, k,
          holdsEddies(patch) ? wallForm(k, face, grid, model, viscosity) : eddyTraces.load(joints.left[face], k));
    }
  }
};

// In place, from the carried forms' derivatives along each reference axis to the variables' own gradients.
KERNEL(TurnEddyGradients, lanes) {
  Metrics metrics;
  EddyFields turbulence;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    using Real = typename At::Real;
    const int count = turbulence.count();
    const auto slopeOf = [&](int k, const Real& factor) {
      return metrics.gradient(node, factor / metrics.volumes[node],
                              [&](int axis) { return turbulence.gradients.load(node, count * axis + k); });
    };
    const Vector<Real> first = slopeOf(0, Real(1.0));
    if (count > omegaVariable)
      turbulence.gradients.storeRecord(node, 3, slopeOf(omegaVariable, turbulence.values.load(node, omegaVariable)));
    turbulence.gradients.storeRecord(node, 0, first);
  }
};

// What the full rotation correction and SAS need of the velocity's second derivatives, from each element alone.
KERNEL(FindBends, rows) {
  Metrics metrics;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  // The gradient's derivatives along each reference axis.
  Columns bends;
  EddyFields turbulence;

  KERNEL_FN void operator()(const Row& node) const {
    Gradient<double> rate = filled<Gradient>(0.0);
    Vector<double> laplacian = zeroVector<double>();
    metrics.forEachAxis([&](int axis) {
      const Face<double> face = metrics.across(node, axis);
      const Gradient<double> change =
          (1.0 / metrics.volumes[node]) * bends.record<Gradient>(node, widthOf<Gradient> * axis);
      rate = rate + crossingSpeed(primitive[node].velocity, face) * change;
      laplacian = laplacian + along(change, face.unitNormal).velocity;
    });
    if (turbulence.turning.present())
      turbulence.turning.store(node, axesTurning(velocityGradient(gradient[node]), velocityGradient(rate)));
    if (turbulence.curvature.present()) turbulence.curvature.store(node, sqrt(squaredNorm(laplacian)));
  }
};

// Of a variable's carried form: its gradient, and the dynamic diffusivity that multiplies that in its flux.
template <class Real>
struct Spreading {
  Vector<Real> slope;
  Real diffusivity;
};

template <class At, class Real>
KERNEL_FN Spreading<Real> spreadingAt(const At& node, int k, const EddyFields& turbulence, const Real& density) {
  const Real value = turbulence.values.load(node, k), diffusivity = diffusivityAt(turbulence.closure, node, k);
  const Vector<Real> slope = turbulence.gradients.record<Vector>(node, 3 * k);
  if (turbulence.model.name == ModelName::sa)
    return {slope, turbulence.model.diffusionFactor(density) * (diffusivity - sa::cb2 * value)};
  return {k == omegaVariable ? (1.0 / value) * slope : slope, diffusivity};
}

KERNEL(FindEddyStresses, lanes) {
  Metrics metrics;
  IdealGas gas;
  Field<Primitive> primitive;
  EddyFields turbulence;
  Smearing eddySmearing;
  Columns eddyStresses;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    const auto state = primitive[node];
    for (int k = 0; k < turbulence.count(); ++k) {
      const auto own = spreadingAt(node, k, turbulence, state.density);
      metrics.forEachAxis([&](int axis) {
        auto reach = own.diffusivity * metrics.across(node, axis).unitNormal;
        if (eddySmearing.strength.present())
          reach = reach + state.density * eddySmearing.reach(node, axis, metrics, state, gas);
        eddyStresses.store(node, turbulence.count() * axis + k, -dot(reach, own.slope));
      });
    }
  }
};

KERNEL(FindEddyNodeFluxes, lanes) {
  Metrics metrics;
  NodeFlow nodeFlow;
  Columns carried, eddyStresses, eddyFluxes;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    metrics.forEachAxis([&](int axis) {
      for (int k = 0; k < carried.width; ++k) {
        const int column = carried.width * axis + k;
        const auto convected = nodeFlow.along(node, axis).mass * carried.load(node, k);
        eddyFluxes.store(node, column, convected + eddyStresses.load(node, column));
      }
    });
  }
};

KERNEL(FindEddyJointFluxes, lanes) {
  Grid grid;
  Joints joints;
  IdealGas gas;
  Field<Primitive> traces;
  Field<Conserved> flux;
  Columns eddyTraces, eddySideStresses, eddyFaces;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const auto left = joints.left[face], right = joints.right[face];
    const Real mass = flux[face].mass;
    const Real conductance = joints.penalty > 0.0 ? joints.stiffness(face, grid) *
                                                        gas.transport(0.5 * (traces[left] + traces[right])).viscosity
                                                  : Real(0.0);
    for (int k = 0; k < eddyFaces.width; ++k) {
      const Real own = eddyTraces.load(left, k), other = eddyTraces.load(right, k);
      eddyFaces.store(face, k,
                      mass * select(mass > 0.0, own, other) + joints.diffused(face, eddySideStresses, k) +
                          conductance * (own - other));
    }
  }
};

KERNEL(FindEddyRimFluxes, rows) {
  Grid grid;
  Joints joints;
  Patch patch;
  TurbulenceModel model;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Conserved> flux;
  Columns eddyTraces, eddySideStresses, eddyFaces;

  KERNEL_FN void operator()(const Row& face) const {
    const Row node = grid.left[face], side = joints.left[face];
    const FaceView<double> view = grid.view(face, node, grid.right[face]);
    const Boundary boundary = patch[face];
    const double mass = flux[face].mass, density = primitive[node].density, viscosity = transport[node].viscosity;
    const double diffusivity = model.name == ModelName::sa ? viscosity / sa::sigma : viscosity;
    forEachEddy(eddyFaces.width, [&](int k) {
      const double inside = eddyTraces.load(side, k), sent = eddySideStresses.load(side, k);
      double sum = 0.0;
      if (holdsEddies(patch)) {
        const double missed = inside - wallForm(k, face, grid, model, viscosity / density);
        sum = sent + view.area * view.inverseDistance() * diffusivity * missed;
      } else if (!boundary.solid()) {
        sum = mass * (mass >= 0.0 ? inside : carriedForm(k, boundary.given.eddies.of[k]));
        if (boundary.holds(view.face)) sum += sent;
      }
      eddyFaces.store(face, k, sum);
    });
  }
};

// Takes the sources from the residuals of the carried forms, and turns that of omega's logarithm into omega's.
KERNEL(FinishEddies, lanes) {
  Metrics metrics;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  EddyFields turbulence;
  Columns carried, residual;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    using Real = typename At::Real;
    const Real density = primitive[node].density, volume = metrics.volumes[node];
    const Closure<Real> closure = closureAt(turbulence.closure, node);
    forEachEddy(turbulence.count(), [&](int k) {
      const Spreading<Real> own = spreadingAt(node, k, turbulence, density);
      Real net = residual.load(node, flowWidth + k), source = closure.source.of[k];
      if (turbulence.model.name == ModelName::sa) {
        const Vector<Real> densitySlope{gradient[node].x.density, gradient[node].y.density, gradient[node].z.density};
        source = source + (sa::cb2 / sa::sigma) * density * squaredNorm(own.slope) -
                 own.diffusivity / density * dot(densitySlope, own.slope);
      } else if (k == omegaVariable) {
        const Real omega = turbulence.values.load(node, k);
        net = omega * (net + (1.0 - carried.load(node, k)) * residual.load(node, 0));
        source = source + omega * own.diffusivity * squaredNorm(own.slope);
      } else {
        // The model has seen the size of k, but a negative one decays towards zero.
        source = source - 2.0 * closure.sink.of[k] * min(carried.load(node, k), Real(0.0));
      }
      residual.store(node, flowWidth + k, net - volume * source);
    });
  }
};

}  // namespace zcfd
