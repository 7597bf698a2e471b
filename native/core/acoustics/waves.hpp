// The passes of the acoustic equations over the nodes of elements, and over their face points.
#pragma once

#include "acoustics/samples.hpp"
#include "dg/joints.hpp"
#include "dg/lines.hpp"
#include "dg/metrics.hpp"
#include "fv/surface.hpp"

namespace zcfd {

constexpr int waveWidth = widthOf<Wave>;

// With the density that goes with its pressure.
template <class Real>
KERNEL_FN Primitive<Real> withDensity(const Wave<Real>& wave, const Primitive<Real>& mean, const IdealGas& gas) {
  return {wave.pressure * mean.density / (gas.gamma * mean.pressure), wave.velocity, wave.pressure};
}

KERNEL(FindCarried, lanes) {
  IdealGas gas;
  Fixed<Primitive> mean;
  Field<Wave> state;
  Field<Primitive> primitive;
  Field<Carried> carried;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    const auto medium = mean[node];
    const auto wave = withDensity(state[node], medium, gas);
    primitive.store(node, wave);
    carried.store(node, {medium.density * wave.velocity + wave.density * medium.velocity,
                         dot(medium.velocity, wave.velocity) + wave.pressure / medium.density});
  }
};

KERNEL(FindAdmittances, rows) {
  Grid grid;
  IdealGas gas;
  Fixed<Primitive> mean;
  Fixed<Admittances> media;

  KERNEL_FN void operator()(const Row& face) const {
    const Row left = grid.left[face], right = grid.right[face];
    const bool isRim = right.index >= unsigned(grid.firstBoundaryRow);
    media.store(face, admittances(mean[left], mean[isRim ? left : right], grid.faces[face].unitNormal, gas));
  }
};

KERNEL(FindWaveJointFluxes, lanes) {
  Grid grid;
  Joints joints;
  Fixed<Admittances> media;
  Field<Carried> traces;
  Field<Wave> flux;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    joints.fetchAhead(face, traces.data, waveWidth);
    const auto shape = grid.faces[face];
    flux.store(face, shape.area * upwindWaveFlux(traces[joints.left[face]], traces[joints.right[face]], media[face],
                                                 shape.unitNormal));
  }
};

// Nothing comes in through an open boundary. The others are walls.
KERNEL(FindWaveRimFluxes, rows) {
  Grid grid;
  Joints joints;
  Fixed<Admittances> media;
  Fixed<Primitive> mean;
  int isOpen;
  // Of a wall that vibrates: its speed into the fluid, at each face point from `firstFace` on.
  Samples speeds;
  int firstFace;
  Field<Carried> traces;
  Field<Wave> flux;

  KERNEL_FN void operator()(const Row& face) const {
    const FaceShape<double> shape = grid.faces[face];
    const Carried<double> inside = traces[joints.left[face]];
    const double leaving =
        speeds.ring.present() ? -mean[grid.left[face]].density * speeds.at<Scalar>(face.index - firstFace) : 0.0;
    flux.store(face, shape.area * (isOpen ? upwindWaveFlux(inside, filled<Carried>(0.0), media[face], shape.unitNormal)
                                          : wallWaveFlux(inside, leaving, media[face].left, shape.unitNormal)));
  }
};

struct NodeWaves {
  Metrics metrics;
  Field<Carried> carried;

  // What crosses a unit of reference area.
  template <class At>
  KERNEL_FN auto along(const At& node, int axis) const {
    const auto own = carried[node];
    const auto area = metrics.across(node, axis).unitNormal;
    return waveFlux(dot(own.mass, area), own.enthalpy, area);
  }
};

KERNEL(FindNodeWaveFluxes, lanes) {
  NodeWaves nodeWaves;
  Columns nodeFluxes;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    nodeWaves.metrics.forEachAxis(
        [&](int axis) { nodeFluxes.storeRecord(node, waveWidth * axis, nodeWaves.along(node, axis)); });
  }
};

// The divergence of those fluxes, which are never stored.
KERNEL(DivergeLineWaves, lanes) {
  Lines lines;
  NodeWaves nodeWaves;
  Field<Wave> flux, residual;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    lines.fetchFaces(place, flux.data, waveWidth);
    lines.forEach(place, *this);
  }

  template <int n, class At>
  KERNEL_FN void onLine(const Line<n, At>& line) const {
    Parts<typename At::Real, waveWidth> fluxes[n];
    NO_UNROLL for (int k = 0; k < n; ++k) fluxes[k] = partsOf(nodeWaves.along(line.node(k), line.axis));
    lines.diverge<waveWidth>(line, [&](int k, int column) { return fluxes[k].at[column]; }, {flux.data, waveWidth},
                             {residual.data, waveWidth});
  }
};

// Turns the loss of mass into that of pressure, and adds the sponge's.
KERNEL(FinishWaves, lanes) {
  IdealGas gas;
  Fixed<Primitive> mean;
  Fixed<Scalar> volumes, sponge;
  // The rate of damping where `sponge` is 1.
  double spongeRate;
  Field<Primitive> primitive;
  Field<Wave> residual;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    using Real = typename At::Real;
    const Wave<Real> loss = residual[node];
    const Primitive<Real> wave = primitive[node];
    const Real damping = spongeRate * sponge[node] * volumes[node];
    residual.store(node, Wave<Real>{loss.velocity, gas.squaredSoundSpeed(mean[node]) * loss.pressure} +
                             damping * Wave<Real>{wave.velocity, wave.pressure});
  }
};

// `traces` holds those of the perturbation. A 2D case's planes have none, and show their nodes.
KERNEL(ShowWaves, rows) {
  Grid grid;
  Joints joints;
  IdealGas gas;
  Fixed<Primitive> mean;
  int isPlane;
  Field<Wave> state, traces;
  Field<SurfaceState> surface;

  KERNEL_FN void operator()(const Row& face) const {
    const Row left = grid.left[face];
    const Wave<double> wave = isPlane ? state[left] : traces[joints.left[face]];
    surface.store(grid.boundaryFace(face), {withDensity(wave, mean[left], gas), zeroVector<double>(), 0.0, 0.0});
  }
};

KERNEL(DropDensity, lanes) {
  Field<Primitive> primitive;
  Field<Wave> state;

  template <class At>
  KERNEL_FN void operator()(const At& node) const {
    state.store(node, {primitive[node].velocity, primitive[node].pressure});
  }
};

// The equations are linear, so only a wave far above the mean pressure shows that a run has failed.
REDUCTION(FirstUnboundedWave, minimum, Scalar) {
  Field<Wave> state;

  KERNEL_FN double operator()(const Row& node) const {
    constexpr double mostSquared = 1e6;
    const Wave<double> wave = state[node];
    return squaredNorm(wave.velocity) + square(wave.pressure) < mostSquared ? infinity : double(node.index);
  }
};

}  // namespace zcfd
