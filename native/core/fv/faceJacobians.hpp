// The derivatives of the first-order fluxes, which make the matrix that preconditions an implicit step. They come a
// column at a time, from the fluxes themselves on dual numbers.
//
// A face has an entry for each side: how the cell there depends on the other. Entries whose row is a ghost or
// a boundary serve only to complete the diagonal.
#pragma once

#include "fv/eddyFields.hpp"
#include "fv/patch.hpp"
#include "fv/unknowns.hpp"
#include "physics/shockDamping.hpp"

namespace zcfd {

struct FaceEntries {
  BlockMatrix matrix;
  // Two for each face.
  Indices entries;

  KERNEL_FN BlockNumbers block(unsigned side) const { return matrix.block(entries.data[side]); }

  // The turbulence model's rows are left at zero.
  template <class At, class Real>
  KERNEL_FN void storeColumn(const At& face, int side, int column, const Conserved<Real>& values) const {
    const auto parts = partsOf(values);
    face.toLanes([&](unsigned own, auto lane) {
      const BlockNumbers to = block(2 * own + side) + column * matrix.size;
      UNROLL for (int k = 0; k < flowWidth; ++k) to[k] = float(lane(parts.at[k]));
      forEachEddy(matrix.size - flowWidth, [&](int k) { to[flowWidth + k] = 0.0f; });
    });
  }
};

KERNEL(FindInteriorJacobians, lanes) {
  Grid grid;
  Unknowns unknowns;
  InviscidFlux inviscid;
  FaceEntries faceEntries;
  FlowStates states;
  Field<Transport> transport;
  Columns eddies;
  Columns closure;
  ClosureSlopes slopes;
  Reconstruction reconstruction;
  Field<Gradient> gradient;

  // Roe's flux and HLLC, without and with preconditioning, and with none of the rarer options.
  static constexpr int forms = 4;
  int form() const {
    const bool usual = !grid.speeds.present() && !states.drags.present();
    return usual && inviscid.keepsShear() ? 1 + (inviscid.scheme == FluxScheme::hllc) + 2 * inviscid.lowMach.active()
                                          : 0;
  }
  FindInteriorJacobians inForm(int form) const {
    FindInteriorJacobians own = *this;
    own.inviscid = {form % 2 == 1 ? FluxScheme::roe : FluxScheme::hllc, inviscid.entropyFix,
                    form > 2 ? inviscid.lowMach : LowMach{}};
    own.grid.speeds = {};
    own.states.drags = {};
    return own;
  }

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Real = typename At::Real;
    using Varied = Dual<Real>;
    const auto leftCell = grid.left[face], rightCell = grid.right[face];
    const auto view = grid.view(face, leftCell, rightCell);
    const Primitive<Real> left = states.levelled[leftCell], right = states.levelled[rightCell],
                          none = filled<Primitive>(Real(0.0));
    Real viscosity(0.0), eddyViscosity(0.0);
    if (transport.present()) viscosity = 0.5 * (transport[leftCell].viscosity + transport[rightCell].viscosity);
    if (closure.present())
      eddyViscosity = 0.5 * (closureAt(closure, leftCell).eddyViscosity + closureAt(closure, rightCell).eddyViscosity);
    Real shock(0.0);
    if (reconstruction.secondOrder && inviscid.keepsShear()) {
      const Vector<Real> slopeSum = pressureGradient(gradient[leftCell] + gradient[rightCell]);
      shock = shockAlongFace(squaredSlopeAlong(slopeSum, view.face.unitNormal),
                             (left.pressure + right.pressure) * view.inverseDistance());
    }
    // Of the gradients, only the difference across the face is kept.
    const auto diffusion = [&](const Primitive<Varied>& a, const Primitive<Varied>& b, const Varied& eddies) {
      const Real inverseDistance = view.inverseDistance();
      const Diffusing<Varied> fluid{
          0.5 * (a.velocity + b.velocity), outer(inverseDistance * (b.velocity - a.velocity), view.face.unitNormal),
          inverseDistance * (b.pressure / b.density - a.pressure / a.density), Varied(viscosity), eddies};
      return slopesOf(viscousFlux(fluid, view.face.unitNormal, unknowns.gas, false));
    };

    NO_UNROLL for (int index = 0; index < 2 * flowWidth; ++index) {
      const bool byRight = index >= flowWidth;
      const int column = byRight ? index - flowWidth : index;
      const Primitive<Real> seed = unknowns.flowChange(unitRecord<Primitive, Real>(column));
      const auto a = states.towards(leftCell, view.fromLeft, withSlopes(left, byRight ? none : seed), unknowns.gas);
      const auto b = states.towards(rightCell, view.fromRight, withSlopes(right, byRight ? seed : none), unknowns.gas);
      Conserved<Real> slope = slopesOf(inviscid(a, b, view.face, unknowns.gas));
      if (any(shock > 0.0)) slope = slope + shock * slopesOf(shockDamping(a, b, view.face, unknowns.gas));
      if (transport.present()) slope = slope + diffusion(a, b, Varied(eddyViscosity));
      faceEntries.storeColumn(face, !byRight, column,
                              (byRight ? view.area : -view.area) * unknowns.flowEquations(slope));
    }
    if (!closure.present()) return;

    const Conserved<Real> byEddies =
        view.area * unknowns.flowEquations(diffusion(constant(left), constant(right), Varied(eddyViscosity, 0.5)));
    forEachEddy(eddies.width, [&](int k) {
      const auto effect = [&](const auto& cell) {
        return slopes.table.load(cell, slopes.eddyViscosityColumn(k)) * unknowns.eddySize(k, eddiesAt(eddies, cell));
      };
      faceEntries.storeColumn(face, 0, flowWidth + k, effect(rightCell) * byEddies);
      faceEntries.storeColumn(face, 1, flowWidth + k, -effect(leftCell) * byEddies);
    });
  }
};

KERNEL(FindBoundaryJacobians, rows) {
  Grid grid;
  Unknowns unknowns;
  InviscidFlux inviscid;
  Patch patch;
  FaceEntries faceEntries;
  FlowStates states;
  Field<Transport> transport;
  Columns closure;
  Field<Conserved> flux;

  template <class At>
  KERNEL_FN void operator()(const At& face) const {
    using Varied = Dual<double>;
    const At cell = grid.left[face];
    const FaceView<double> view = grid.view(face, cell, grid.right[face]);
    const Varied eddyViscosity(closureAt(closure, cell).eddyViscosity);
    const Varied leaving(flux[face].mass / (view.area * grid.levelOf(face) + tiny));
    const Boundary boundary = patch[face];
    const IdealGas& gas = unknowns.gas;
    NO_UNROLL for (int column = 0; column < unknowns.size; ++column) {
      const Primitive<double> seed = unknowns.flowChange(unitRecord<Primitive, double>(column));
      const Primitive<Varied> state = states.towards(cell, view.fromLeft, withSlopes(states.levelled[cell], seed), gas);
      // An exit's pressure moves to keep its mass flow. Were that pressure held here instead, steps would overshoot.
      Conserved<Varied> sum =
          patch.kind == BoundaryKind::massOutflow
              ? LeavingWave<Varied>(state, view.face, inviscid.lowMach, gas).drawn(leaving, view.face, gas)
              : boundary.inviscidFlux(state, view.face, inviscid, gas);
      if (patch.kind == BoundaryKind::noSlipWall) {
        sum = sum + patch.wall(face, view)
                        .viscousFlux(state, Varied(transport[cell].viscosity), constant(patch.layer(grid, face)), gas);
      } else if (transport.present()) {
        sum = sum + boundary.viscousFlux(state, filled<Gradient>(Varied(0.0)), constant(transport[cell]), eddyViscosity,
                                         view.face, view.inverseDistance(), gas, false);
      }
      faceEntries.storeColumn(face, 1, column, -view.area * unknowns.flowEquations(slopesOf(sum)));
    }
  }
};

}  // namespace zcfd
