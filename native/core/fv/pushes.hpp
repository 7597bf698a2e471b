// Where a resistance begins, the pressure's slope jumps, and upwinding would turn that into wiggles of velocity. So a
// cell's state first goes to a face along the slope that its drag gives, and gradients hold only the rest.
#pragma once

#include "fv/grid.hpp"
#include "physics/zones.hpp"

namespace zcfd {

// The slope of the pressure's logarithm.
template <class Real>
KERNEL_FN Vector<Real> pushOf(const Drag<Passive<Real>>& drag, const Primitive<Real>& state, const IdealGas& gas) {
  return (1.0 / state.pressure) * dragForce(drag, state, gas);
}

template <class Real>
KERNEL_FN Primitive<Real> pushed(const Primitive<Real>& state, const Vector<Real>& push,
                                 const Vector<Passive<Real>>& toFace) {
  return compressed(state, max(1.0 + dot(push, toFace), Real(0.5)));
}

struct FlowStates {
  Field<Primitive> levelled;
  // Absent where nothing resists. `pushes` has boundary rows, which stay zero.
  Fixed<Drag> drags;
  Field<Vector> pushes;

  template <class At, class Geometric>
  KERNEL_FN auto towards(const At& cell, const Vector<Geometric>& toFace) const {
    return pushes.present() ? pushed(levelled[cell], pushes[cell], toFace) : levelled[cell];
  }

  // The same, from a varied copy of the cell's state.
  template <class At, class Real>
  KERNEL_FN Primitive<Real> towards(const At& cell, const Vector<Passive<Real>>& toFace, const Primitive<Real>& state,
                                    const IdealGas& gas) const {
    return drags.present() ? pushed(state, pushOf(drags[cell], state, gas), toFace) : state;
  }
};

KERNEL(FindPushes, lanes) {
  IdealGas gas;
  Field<Primitive> primitive;
  FlowStates states;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    states.pushes.store(cell, pushOf(states.drags[cell], primitive[cell], gas));
  }
};

}  // namespace zcfd
