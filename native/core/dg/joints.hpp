// The passes over the points of faces between elements. Diffusion is Cockburn and Shu's (1998) local method.
#pragma once

#include "fv/grid.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/viscousFlux.hpp"

namespace zcfd {

struct Joints {
  // Each face point's rows among those of the elements' sides.
  Indices left, right;
  int count;
  // How far values lean to the right side's, and diffusive fluxes to the left's.
  Fixed<Scalar> leanings;
  // Multiplies the molecular viscosity and the jump, over the distance from a node to the face.
  double penalty;

  // The sides of a run of face points lie far apart, so the first of the run fetches them all.
  template <class At>
  KERNEL_FN void fetchAhead(const At& face, const Active* sides, int width) const {
    constexpr unsigned run = 32;
    if (face.tile() % run != 0 || (face.tile() + run) * tileRows > unsigned(count)) return;
    for (unsigned ahead = 0; ahead < run; ++ahead) {
      left[face.inTile(face.tile() + ahead)].fetch(sides, width);
      right[face.inTile(face.tile() + ahead)].fetch(sides, width);
    }
  }

  // `leaving` holds what each side's own polynomial sends out.
  template <class At>
  KERNEL_FN auto diffused(const At& face, const Columns& leaving, int column) const {
    const auto leaning = leanings[face];
    return (0.5 + leaning) * leaving.load(left[face], column) - (0.5 - leaning) * leaving.load(right[face], column);
  }

  template <class At>
  KERNEL_FN auto stiffness(const At& face, const Grid& grid) const {
    const auto view = grid.view(face, grid.left[face], grid.right[face]);
    return (2.0 * penalty) * view.area * view.inverseDistance();
  }
};

KERNEL(FindCommonValues, lanes) {
  Joints joints;
  Columns traces, common;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    const auto left = joints.left[face], right = joints.right[face];
    const auto share = 0.5 + joints.leanings[face];
    for (int k = 0; k < common.width; ++k)
      common.store(face, k, traces.load(left, k) + share * (traces.load(right, k) - traces.load(left, k)));
  }
};

KERNEL(FindJointFluxes, lanes) {
  Grid grid;
  Joints joints;
  IdealGas gas;
  InviscidFlux inviscid;
  Field<Primitive> traces;
  // Absent without diffusion.
  Columns sideStresses;
  // As `FindInteriorFluxes` has them.
  Field<Scalar> upwinding;
  double leastUpwinding;
  Field<Conserved> flux;

  // Roe's flux and HLLC, with none of the rarer options.
  static constexpr int forms = 2;
  int form() const {
    const bool usual = !grid.speeds.present() && !grid.atmosphere.present && !inviscid.lowMach.active() &&
                       leastUpwinding == 1.0 && joints.penalty == 0.0;
    return usual && inviscid.keepsShear() ? 1 + (inviscid.scheme == FluxScheme::hllc) : 0;
  }
  FindJointFluxes inForm(int form) const {
    FindJointFluxes own = *this;
    own.inviscid = {form == 1 ? FluxScheme::roe : FluxScheme::hllc, inviscid.entropyFix, {}};
    own.grid.speeds = {};
    own.grid.atmosphere.present = 0;
    own.leastUpwinding = 1.0;
    own.joints.penalty = 0.0;
    return own;
  }

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    joints.fetchAhead(face, traces.data, flowWidth);
    const Primitive<Real> left = traces[joints.left[face]], right = traces[joints.right[face]];
    const FaceShape<Real> shape = grid.faces[face];
    Real upwind(leastUpwinding);
    if (leastUpwinding < 1.0 && upwinding.present())
      upwind = max(0.5 * (upwinding[grid.left[face]] + upwinding[grid.right[face]]), upwind);
    const Real levelledArea = grid.atmosphere.present ? shape.area * grid.levelOf(face) : shape.area;
    Conserved<Real> sum = levelledArea * inviscid(left, right, {shape.unitNormal, grid.speedOf(face)}, gas, upwind);
    if (sideStresses.present())
      sum = sum + recordOf<Conserved>([&](int k) { return joints.diffused(face, sideStresses, k); });
    if (joints.penalty > 0.0) {
      const Primitive<Real> mean = 0.5 * (left + right);
      const Real conductance = joints.stiffness(face, grid) * gas.transport(mean).viscosity;
      const Vector<Real> force = conductance * (left.velocity - right.velocity);
      const Real heat =
          (gas.conduction * conductance) * (left.pressure / left.density - right.pressure / right.density);
      sum = sum + Conserved<Real>{Real(0.0), force, dot(force, mean.velocity) + heat};
    }
    flux.store(face, sum);
  }
};

}  // namespace zcfd
