// The flux through faces between two cells.
#pragma once

#include "fv/closureRows.hpp"
#include "fv/pushes.hpp"
#include "fv/reconstruction.hpp"
#include "physics/eddies.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/shockDamping.hpp"
#include "physics/viscousFlux.hpp"

namespace zcfd {

KERNEL(FindInteriorFluxes, lanes) {
  Grid grid;
  IdealGas gas;
  InviscidFlux inviscid;
  Reconstruction reconstruction;
  FlowStates states;
  Field<Gradient> gradient;
  Field<Transport> transport;
  // Absent without a turbulence model.
  Columns closure;
  int quadraticStress;
  // The share of Roe's damping that each cell asks for, if they differ, and the least.
  Field<Scalar> upwinding;
  double leastUpwinding;
  Field<Conserved> flux;
  Ring gradientRing, fluxRing;

  // Roe's flux and HLLC, at second order and with none of the rarer options.
  static constexpr int forms = 2;
  int form() const {
    const bool usual = reconstruction.secondOrder && reconstruction.limiter == Limiter::vanAlbada &&
                       reconstruction.freezing == Freezing::off && !grid.speeds.present() && !grid.atmosphere.present &&
                       !states.pushes.present() && !inviscid.lowMach.active() && !quadraticStress &&
                       leastUpwinding == 1.0;
    return usual && inviscid.keepsShear() ? 1 + (inviscid.scheme == FluxScheme::hllc) : 0;
  }
  FindInteriorFluxes inForm(int form) const {
    FindInteriorFluxes own = *this;
    own.reconstruction = {1, Limiter::vanAlbada, Freezing::off, {}, {}};
    own.inviscid = {form == 1 ? FluxScheme::roe : FluxScheme::hllc, inviscid.entropyFix, {}};
    own.grid.speeds = {};
    own.grid.atmosphere = {};
    own.states.pushes = {};
    own.quadraticStress = 0;
    own.leastUpwinding = 1.0;
    return own;
  }

  template <class Real>
  struct Work {
    Vector<Passive<Real>> normal;
    Passive<Real> inverseDistance, fraction;
    // The right side's `predicted` has the other sign, which no limiter sees. In time their states move to the face.
    Side<Real> left, right;
    // With twice the gradients at the face, and half the viscosities.
    Diffusing<Real> fluid;
    // Twice the part of the normal slopes of density and pressure that the jump across the face leaves out.
    Primitive<Real> unseen;
    Real shockSlope, shockScale, upwind;
    Conserved<Real> convected;
  };

  static constexpr int stages = 4;

  template <int which, class At, class Real>
  KERNEL_FN void stage(const At& face, Work<Real>& work) const {
    if (which == 0) gather(face, work);
    if (which == 1 && reconstruction.secondOrder) reconstruct(face, work);
    if (which == 2) convect(face, work);
    if (which == 3) finish(face, work);
  }

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    Work<typename At::Real> work;
    inStages(*this, face, work);
  }

  // One variable at a time, so that few numbers are in hand.
  template <class At, class Real>
  KERNEL_FN void gather(const At& face, Work<Real>& work) const {
    const auto leftCell = grid.left[face], rightCell = grid.right[face];
    const auto view = grid.view(face, leftCell, rightCell);
    const auto normal = work.normal = view.face.unitNormal, across = view.leftToRight();
    const auto inverseDistance = work.inverseDistance = view.inverseDistance();
    work.fraction = view.rightShare();
    if (states.pushes.present()) {
      work.left.state = states.towards(leftCell, view.fromLeft);
      work.right.state = states.towards(rightCell, view.fromRight);
    }
    UNROLL for (int k = 0; k < flowWidth; ++k) {
      Real &left = partOf(work.left.state, k), &right = partOf(work.right.state, k);
      if (!states.pushes.present()) {
        left = states.levelled.part(leftCell, k);
        right = states.levelled.part(rightCell, k);
      }
      if (!reconstruction.secondOrder && !transport.present()) continue;
      const auto slopeAt = [&](const auto& cell) {
        return recordOf<Vector>([&](int axis) { return gradient.part(cell, flowWidth * axis + k); });
      };
      const Real jump = right - left;
      const Vector<Real> leftSlope = slopeAt(gradientRing(leftCell));
      const Real leftPredicted = partOf(work.left.predicted, k) = dot(leftSlope, across);
      const Real leftMissed = partOf(work.left.missed, k) = jump - leftPredicted;
      partOf(work.left.toFace, k) = dot(leftSlope, view.fromLeft);
      const Vector<Real> rightSlope = slopeAt(gradientRing(rightCell));
      const Real rightPredicted = partOf(work.right.predicted, k) = dot(rightSlope, across);
      const Real rightMissed = partOf(work.right.missed, k) = rightPredicted - jump;
      partOf(work.right.toFace, k) = dot(rightSlope, view.fromLeft) - rightPredicted;

      Vector<Real> sum = leftSlope + rightSlope;
      if (k == flowWidth - 1) {
        work.shockSlope = squaredSlopeAlong(sum, normal);
        work.shockScale = (left + right) * inverseDistance;
      }
      if (!transport.present()) continue;
      if (!isVelocityPart(k)) {
        partOf(work.unseen, k) = dot(sum, normal) - inverseDistance * (leftPredicted + rightPredicted);
        continue;
      }
      // The mean gradient is corrected along the normal by what it misses, which couples odd and even cells.
      sum = sum + (inverseDistance * (leftMissed - rightMissed)) * normal;
      UNROLL for (int axis = 0; axis < 3; ++axis) partOf(work.fluid.velocityGradient, 3 * axis + k - 1) =
          partOf(sum, axis);
      partOf(work.fluid.velocity, k - 1) = 0.5 * (left + right);
    }
    if (transport.present()) gatherFluid(leftCell, rightCell, work);
  }

  // The flux is linear in the gradients and in the viscosities, so sums may stand for their means.
  template <class At, class Real>
  KERNEL_FN void gatherFluid(const At& leftCell, const At& rightCell, Work<Real>& work) const {
    const Transport<Real> left = transport[leftCell], right = transport[rightCell];
    const Real warming = work.inverseDistance * (right.temperature - left.temperature) +
                         temperatureChange(work.unseen, work.left.state.density + work.right.state.density,
                                           0.5 * (left.temperature + right.temperature));
    work.fluid.warming = warming + warming;
    work.fluid.viscosity = 0.25 * (left.viscosity + right.viscosity);
    if (closure.present())
      work.fluid.eddyViscosity =
          0.25 * (closureAt(closure, leftCell).eddyViscosity + closureAt(closure, rightCell).eddyViscosity);
  }

  template <class At, class Real>
  KERNEL_FN void reconstruct(const At& face, Work<Real>& work) const {
    const auto leftCell = grid.left[face], rightCell = grid.right[face];
    Side<Real>&left = work.left, &right = work.right;
    if (reconstruction.freezing == Freezing::off && leastUpwinding == 1.0) {
      reconstruction.moveToFace(left, reconstruction.limit(left, leftCell), work.fraction);
      reconstruction.moveToFace(right, reconstruction.limit(right, rightCell), 1.0 - work.fraction);
      return;
    }
    FaceLimits<Real> limits = reconstruction.limits(face, [&] {
      return FaceLimits<Real>{reconstruction.limit(left, leftCell), reconstruction.limit(right, rightCell)};
    });
    if (leastUpwinding < 1.0) {
      work.upwind = upwinding.present() ? max(0.5 * (upwinding[leftCell] + upwinding[rightCell]), Real(leastUpwinding))
                                        : Real(leastUpwinding);
      limits = eased(limits, work.upwind, left.state.pressure, right.state.pressure);
    }
    reconstruction.moveToFace(left, limits.left, work.fraction);
    reconstruction.moveToFace(right, limits.right, 1.0 - work.fraction);
  }

  template <class At, class Real>
  KERNEL_FN void convect(const At& face, Work<Real>& work) const {
    const Primitive<Real>&left = work.left.state, &right = work.right.state;
    const auto shape = [&] { return Face<Passive<Real>>{work.normal, grid.speedOf(face)}; };
    const Real upwind = reconstruction.secondOrder && leastUpwinding < 1.0 ? work.upwind : Real(1.0);
    work.convected = inviscid(left, right, shape(), gas, upwind);
    if (!reconstruction.secondOrder || !inviscid.keepsShear()) return;
    const Real shock = shockAlongFace(work.shockSlope, work.shockScale);
    if (any(shock > 0.0)) work.convected = work.convected + shock * shockDamping(left, right, shape(), gas);
  }

  template <class At, class Real>
  KERNEL_FN void finish(const At& face, Work<Real>& work) const {
    Conserved<Real> sum = grid.atmosphere.present ? grid.levelOf(face) * work.convected : work.convected;
    if (!closure.present()) work.fluid.eddyViscosity = Real(0.0);
    if (transport.present()) sum = sum + viscousFlux(work.fluid, work.normal, gas, quadraticStress);
    flux.store(fluxRing(face), grid.faces[face].area * sum);
  }
};

}  // namespace zcfd
