// Local time steps, and explicit stages that need not be accurate in time.
#pragma once

#include "fv/closureRows.hpp"
#include "fv/grid.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/turbulence.hpp"

namespace zcfd {

// The local time step at a CFL number of 1, which on a line of equal cells is the time a wave takes to cross one.
KERNEL(FindUnitSteps, lanes) {
  Grid grid;
  IdealGas gas;
  InviscidFlux inviscid;
  TurbulenceModel model;
  double viscousFactor;
  // Whether stages take the turbulence model's sinks explicitly, so that they bound the step too.
  int withSinks;
  // Of a dual time step's backward difference.
  Setting physicalRate;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Columns closure;
  Field<Scalar> unitStep;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Primitive<Real> state = primitive[cell];
    const Real soundSquared = gas.squaredSoundSpeed(state), sound = sqrt(soundSquared);
    const auto volume = grid.volumes[cell];
    const Real diffusivity = transport.present() ? viscousFactor * fastestDiffusion(cell, state.density) : Real(0.0);
    const auto centre = grid.centres[cell];
    Real rate(0.0);
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto place = grid.slotFace[slot].at;
      const auto face = grid.faces[place];
      const Real crossing = abs(dot(state.velocity, face.unitNormal) - grid.speedOf(place));
      Real speed = 0.5 * (crossing + sound);
      if (inviscid.lowMach.active()) {
        const Acoustics<Real> waves = inviscid.lowMach.acoustics(state.velocity, soundSquared, crossing);
        speed = 0.5 * (waves.drift + waves.sound);
      }
      if (transport.present()) {
        const auto inside = abs(dot(face.centre - centre, face.unitNormal));
        const auto outside = abs(dot(face.centre - grid.centres[grid.slotNeighbour[slot]], face.unitNormal));
        speed = speed + diffusivity / (inside + outside + tiny);
      }
      rate = rate + face.area * speed;
    });
    if (withSinks && closure.present()) rate = rate + volume * largest(closureAt(closure, cell).sink) / state.density;
    if (physicalRate.present()) rate = rate + physicalRate.value() * volume;
    unitStep.store(cell, volume / (rate + tiny));
  }

  template <class At, class Real>
  KERNEL_FN Real fastestDiffusion(const At& cell, const Real& density) const {
    Real dynamic = max(4.0 / 3.0, gas.conduction / gas.heatCapacity) * transport[cell].viscosity;
    if (closure.present()) {
      const Closure<Real> eddies = closureAt(closure, cell);
      dynamic = max(dynamic + max(4.0 / 3.0, gas.eddyConduction / gas.heatCapacity) * eddies.eddyViscosity,
                    model.diffusionFactor(density) * largest(eddies.diffusivity));
    }
    return dynamic / density;
  }
};

// `TakeStage` with low-Mach preconditioning or a turbulence model. The model's variables have a step of their own,
// take their sinks implicitly, and fall by at most a set share, which changes the path and not where it ends.
KERNEL(TakePseudoStage, lanes) {
  IdealGas gas;
  InviscidFlux inviscid;
  TurbulenceModel model;
  double latestWeight, stepWeight;
  // CFL numbers where `unitStep` is present, and otherwise time steps.
  Setting step, transportStep;
  Field<Scalar> unitStep;
  Fixed<Scalar> volumes;
  // Of the latest state.
  Field<Primitive> primitive;
  Columns eddies;
  Columns closure;
  Columns start, latest, residual, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Real unit = unitStep.present() ? unitStep[cell] : Real(1.0);
    const Real factor = stepWeight * unit / volumes[cell];
    const Conserved<Real> first = start.record<Conserved>(cell), imbalance = residual.record<Conserved>(cell);
    const Primitive<Real> state = primitive[cell];
    const Conserved<Real> slowed =
        inviscid.lowMach.active() ? inviscid.lowMach.slowed(imbalance, state, gas) : imbalance;
    Conserved<Real> next = first - (step.value() * factor) * slowed;
    if (latestWeight != 0.0) next = next + latestWeight * (latest.record<Conserved>(cell) - first);

    forEachEddy(eddies.width, [&](int k) {
      const Real from = start.load(cell, flowWidth + k) / first.mass;
      const Real now = latestWeight != 0.0 ? latest.load(cell, flowWidth + k) / state.density : eddies.load(cell, k);
      const Real inertia = state.density + transportStep.value() * unit * closureAt(closure, cell).sink.of[k];
      const Real excess = residual.load(cell, flowWidth + k) - now * imbalance.mass;
      const Real change = latestWeight * (now - from) - transportStep.value() * factor * excess / inertia;
      result.store(cell, flowWidth + k, next.mass * (from + max(change, -deepestFall * model.magnitude(from))));
    });
    result.storeRecord(cell, 0, next);
  }
};

}  // namespace zcfd
