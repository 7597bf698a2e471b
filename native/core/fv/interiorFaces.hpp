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

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    const auto leftCell = grid.left[face], rightCell = grid.right[face];
    const auto view = grid.view(face, leftCell, rightCell);
    Primitive<Real> left = states.towards(leftCell, view.fromLeft), right = states.towards(rightCell, view.fromRight);
    Conserved<Real> damping = filled<Conserved>(Real(0.0));
    Real upwind(1.0);

    if (reconstruction.secondOrder || transport.present()) {
      const auto across = view.leftToRight();
      const auto inverseDistance = view.inverseDistance();
      const Gradient<Real> leftSlope = gradient[leftCell], rightSlope = gradient[rightCell];
      const Side<Real> leftSide{left, along(leftSlope, view.fromLeft), along(leftSlope, across), right - left};
      const Side<Real> rightSide{right, along(rightSlope, view.fromRight), along(rightSlope, -across), left - right};
      if (transport.present()) {
        const Real eddyViscosity =
            closure.present()
                ? 0.5 * (closureAt(closure, leftCell).eddyViscosity + closureAt(closure, rightCell).eddyViscosity)
                : Real(0.0);
        damping = diffusion(leftSide, rightSide, 0.5 * (leftSlope + rightSlope), transport[leftCell],
                            transport[rightCell], eddyViscosity, view.face.unitNormal, inverseDistance);
      }
      if (reconstruction.secondOrder) {
        FaceLimits<Real> limits = reconstruction.limits(face, [&] {
          return FaceLimits<Real>{reconstruction.limit(leftSide, leftCell), reconstruction.limit(rightSide, rightCell)};
        });
        if (leastUpwinding < 1.0) {
          upwind = upwinding.present() ? max(0.5 * (upwinding[leftCell] + upwinding[rightCell]), Real(leastUpwinding))
                                       : Real(leastUpwinding);
          limits = eased(limits, upwind, left.pressure, right.pressure);
        }
        const auto fraction = view.leftDistance() * inverseDistance;
        left = reconstruction.atFace(leftSide, limits.left, fraction);
        right = reconstruction.atFace(rightSide, limits.right, 1.0 - fraction);
        const Real shock = shockAlongFace(leftSlope + rightSlope, leftSide.state.pressure + rightSide.state.pressure,
                                          view.face.unitNormal, inverseDistance);
        if (inviscid.keepsShear() && any(shock > 0.0))
          damping = damping + (shock * grid.levelOf(face)) * shockDamping(left, right, view.face, gas);
      }
    }
    Conserved<Real> convected = inviscid(left, right, view.face, gas, upwind);
    if (grid.atmosphere.present) convected = grid.levelOf(face) * convected;
    flux.store(face, view.area * (convected + damping));
  }

  // The mean gradient is corrected along the normal by what it misses of the jump, which couples odd and even cells.
  template <class Real>
  KERNEL_FN Conserved<Real> diffusion(const Side<Real>& left, const Side<Real>& right, const Gradient<Real>& mean,
                                      const Transport<Real>& leftTransport, const Transport<Real>& rightTransport,
                                      const Real& eddyViscosity, const Vector<Passive<Real>>& normal,
                                      const Passive<Real>& inverseDistance) const {
    const Primitive<Real> state = 0.5 * (left.state + right.state);
    const Real temperature = 0.5 * (leftTransport.temperature + rightTransport.temperature);
    const Real viscosity = 0.5 * (leftTransport.viscosity + rightTransport.viscosity);
    const Primitive<Real> predicted = (0.5 * inverseDistance) * (left.predicted - right.predicted);

    const Vector<Real> missed = inverseDistance * left.found.velocity - predicted.velocity;
    const Real warming = inverseDistance * (rightTransport.temperature - leftTransport.temperature) +
                         temperatureChange(along(mean, normal) - predicted, state.density, temperature);
    const Matrix<Real> slope = velocityGradient(mean) + outer(missed, normal);
    return viscousFlux<Real>({state.velocity, slope, warming, viscosity, eddyViscosity}, normal, gas, quadraticStress);
  }
};

}  // namespace zcfd
