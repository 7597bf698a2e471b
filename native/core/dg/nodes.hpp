// The passes of the flow's equations over the nodes of elements.
#pragma once

#include "dg/lines.hpp"
#include "dg/metrics.hpp"
#include "fv/closureRows.hpp"
#include "fv/conversion.hpp"
#include "fv/unknowns.hpp"
#include "physics/viscousFlux.hpp"

namespace zcfd {

// Of the nearest node's density and pressure. Only a polynomial that is far from resolved falls so low.
constexpr double leastTrace = 0.05;

// The polynomial through the primitive variables, at an element's face points.
KERNEL(FindTraces, lanes) {
  Sparse trace;
  Strip nodes, sides;
  Field<Primitive> primitive, traces;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    using Real = typename At::Real;
    const unsigned element = sides.elementOf(place), point = sides.rowOf(place);
    // Differences from one node keep a uniform state exact, and the digits of a small change.
    const unsigned first = trace.first.data[point], end = trace.first.data[point + 1];
    const Primitive<Real> nearest = primitive[nodes.at(place, element, trace.columns.data[first])];
    Primitive<Real> sum = nearest;
    for (unsigned entry = first + 1; entry < end; ++entry)
      sum =
          sum + trace.weights.data[entry] * (primitive[nodes.at(place, element, trace.columns.data[entry])] - nearest);
    traces.store(place, {max(sum.density, leastTrace * nearest.density), sum.velocity,
                         max(sum.pressure, leastTrace * nearest.pressure)});
  }
};

// It finds the primitive variables too, while their element is in the cache.
KERNEL(FindLineTraces, lanes) {
  Lines lines;
  Conversion conversion;
  Field<Primitive> primitive, traces;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    const unsigned element = lines.elements.elementOf(place);
    for (int node = 0; node < lines.nodes.rows; ++node) conversion(lines.nodes.at(place.whole(), element, node));
    lines.fetch(place, lines.sides, traces.data, flowWidth);
    lines.forEach(place, *this);
  }

  template <int n, class At>
  KERNEL_FN void onLine(const Line<n, At>& line) const {
    const Columns from{primitive.data, flowWidth}, to{traces.data, flowWidth};
    UNROLL for (int column = 0; column < flowWidth; ++column) {
      typename At::Real values[n];
      UNROLL for (int k = 0; k < n; ++k) values[k] = from.load(line.node(k), column);
      auto low = line.atEnd(0, values), high = line.atEnd(1, values);
      if (column == 0 || column == flowWidth - 1) {
        low = max(low, leastTrace * values[0]);
        high = max(high, leastTrace * values[n - 1]);
      }
      to.store(line.sides[0], column, low);
      to.store(line.sides[1], column, high);
    }
  }
};

// In place, from derivatives along the reference axes.
KERNEL(TurnGradients, lanes) {
  Metrics metrics;
  Field<Gradient> gradient;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    using Real = typename At::Real;
    const auto given = partsOf(gradient[node]);
    const Real inverse = 1.0 / metrics.volumes[node];
    Parts<Real, widthOf<Gradient>> found;
    UNROLL for (int k = 0; k < flowWidth; ++k) {
      const auto slope =
          partsOf(metrics.gradient(node, inverse, [&](int axis) { return given.at[flowWidth * axis + k]; }));
      UNROLL for (int axis = 0; axis < 3; ++axis) found.at[flowWidth * axis + k] = slope.at[axis];
    }
    gradient.store(node, reinterpret<Gradient<Real>>(found));
  }
};

// The viscosity that smears shocks. Along each axis it is in proportion to the element's length and the fastest wave
// that way, so that it shortens the stable step by a known share.
struct Smearing {
  Field<Scalar> strength;
  // For each axis: its direction, times the Jacobian, the case's scale and one over the order.
  Columns tangents;

  template <class At, class Real>
  KERNEL_FN Vector<Real> reach(const At& node, int axis, const Metrics& metrics, const Primitive<Real>& state,
                               const IdealGas& gas) const {
    const Face<Real> face = metrics.across(node, axis);
    const Real crossing = crossingSpeed(state.velocity, face);
    const Real fastest =
        sqrt(square(crossing) / (squaredNorm(face.unitNormal) + tiny)) + sqrt(gas.squaredSoundSpeed(state));
    return (strength[node] * fastest) * tangents.record<Vector>(node, 3 * axis);
  }
};

// What diffusion carries along each reference axis.
KERNEL(FindStresses, lanes) {
  Metrics metrics;
  IdealGas gas;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Gradient> gradient;
  Columns closure;
  int quadraticStress;
  Smearing flowSmearing;
  Columns stresses;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    using Real = typename At::Real;
    const Primitive<Real> state = primitive[node];
    const Gradient<Real> slope = gradient[node];
    metrics.forEachAxis([&](int axis) {
      Conserved<Real> sum = filled<Conserved>(Real(0.0));
      if (transport.present()) {
        const Vector<Real> area = metrics.across(node, axis).unitNormal;
        const Transport<Real> fluid = transport[node];
        const Real warming = temperatureChange(along(slope, area), state.density, fluid.temperature);
        const Real eddyViscosity = closure.present() ? closure.load(node, 0) : Real(0.0);
        sum = viscousFlux<Real>({state.velocity, velocityGradient(slope), warming, fluid.viscosity, eddyViscosity},
                                area, gas, quadraticStress);
      }
      if (flowSmearing.strength.present()) {
        const Primitive<Real> change = along(slope, flowSmearing.reach(node, axis, metrics, state, gas));
        Conserved<Real> gained = slopesOf(gas.conserved(withSlopes(state, change)));
        // Enthalpy is diffused in place of energy, so that it stays constant through a steady shock.
        gained.energy = gained.energy + change.pressure;
        sum = sum - gained;
      }
      stresses.storeRecord(node, flowWidth * axis, sum);
    });
  }
};

// What crosses a unit of reference area at a node.
struct NodeFlow {
  Metrics metrics;
  IdealGas gas;
  Field<Primitive> primitive;
  // Absent without diffusion.
  Columns stresses;

  template <class At>
  KERNEL_FN auto along(const At& node, int axis) const {
    const auto state = primitive[node];
    const auto face = metrics.across(node, axis);
    const auto flux = carriedFlux(state, crossingSpeed(state.velocity, face), face, gas);
    return stresses.present() ? flux + stresses.record<Conserved>(node, flowWidth * axis) : flux;
  }
};

KERNEL(FindNodeFluxes, lanes) {
  NodeFlow nodeFlow;
  Columns nodeFluxes;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    nodeFlow.metrics.forEachAxis(
        [&](int axis) { nodeFluxes.storeRecord(node, flowWidth * axis, nodeFlow.along(node, axis)); });
  }
};

// The divergence of those fluxes, which are never stored.
KERNEL(DivergeLineFluxes, lanes) {
  Lines lines;
  NodeFlow nodeFlow;
  Columns flux, residual;

  // No frame moves, and there is no turbulence model: without and with diffusion.
  static constexpr int forms = 2;
  int form() const {
    return nodeFlow.metrics.velocities.present() || residual.width > flowWidth ? 0 : 1 + nodeFlow.stresses.present();
  }
  DivergeLineFluxes inForm(int form) const {
    DivergeLineFluxes copy = *this;
    copy.nodeFlow.metrics.velocities = {};
    copy.residual.width = flowWidth;
    if (form == 1) copy.nodeFlow.stresses = {};
    return copy;
  }

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    lines.fetchFaces(place, flux.data, flowWidth);
    lines.fetch(place, lines.nodes, nodeFlow.primitive.data, flowWidth);
    lines.fetch(place, lines.nodes, nodeFlow.metrics.areas.data, nodeFlow.metrics.areas.width);
    lines.fetch(place, lines.nodes, residual.data, residual.width);
    lines.forEach(place, *this);
  }

  template <int n, class At>
  KERNEL_FN void onLine(const Line<n, At>& line) const {
    Parts<typename At::Real, flowWidth> fluxes[n];
    NO_UNROLL for (int k = 0; k < n; ++k) fluxes[k] = partsOf(nodeFlow.along(line.node(k), line.axis));
    lines.diverge<flowWidth>(
        line, [&](int k, int column) { return fluxes[k].at[column]; }, {flux.data, flowWidth}, residual);
  }
};

}  // namespace zcfd
