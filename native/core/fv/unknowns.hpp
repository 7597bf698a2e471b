// The form in which an implicit step is solved for.
//
// The unknowns are changes of the primitive variables, each divided by its natural size. The equations are the
// conservation laws, less what the flux of mass carries of enthalpy and of turbulence, and scaled likewise. At any Mach
// number the matrix then has entries of one size, and single precision is enough for it.
#pragma once

#include "fv/grid.hpp"
#include "linalg/blocks.hpp"
#include "physics/inviscidFlux.hpp"
#include "physics/turbulence.hpp"

namespace zcfd {

template <class Real>
struct Equations {
  Conserved<Real> flow;
  Eddies<Real> eddies;
};

template <class Real>
struct Variables {
  Primitive<Real> flow;
  Eddies<Real> eddies;
};

// A number for the flow's update, and one for the turbulence model's.
template <class Real>
struct Shares {
  Real flow, eddies;
};

// A cell's part in a step.
template <class Real>
struct Pacing {
  // Of its equations in the norm.
  Real weight;
  Eddies<Real> eddyWeights;
  // Its volume over its time step; for turbulence, its mass.
  Real flowRate;
  Eddies<Real> eddyRates;
};

template <template <class> class Record, class Real>
KERNEL_FN Record<Dual<Real>> withSlopes(const Record<Real>& value, const Record<Real>& slope) {
  return zip(value, slope, [](const Real& a, const Real& b) { return Dual<Real>(a, b); });
}

template <template <class> class Record, class Real>
KERNEL_FN Record<Dual<Real>> constant(const Record<Real>& value) {
  return map(value, [](const Real& a) { return Dual<Real>(a); });
}

template <template <class> class Record, class Real>
KERNEL_FN Record<Real> slopesOf(const Record<Dual<Real>>& a) {
  return map(a, [](const Dual<Real>& part) { return part.slope; });
}

// The record whose `column` is 1, and whose other numbers are 0.
template <template <class> class Record, class Real>
KERNEL_FN Record<Real> unitRecord(int column) {
  return recordOf<Record>([&](int k) { return Real(k == column ? 1.0 : 0.0); });
}

struct Unknowns {
  IdealGas gas;
  LowMach lowMach;
  // Typical of the flow.
  double speed, enthalpy;
  // The unit normal of a 2D case's plane, or zero.
  Vector<double> planeNormal;
  // The most that is added to the first turbulence variable to give its size, and for SST the most for each unit of
  // omega.
  Fixed<Eddies> eddyFloors;
  // Each cell's row in the matrix and in vectors.
  Indices rows;
  int size;

  KERNEL_FN int eddyCount() const { return size - flowWidth; }

  template <class Real>
  KERNEL_FN Real eddySize(int k, const Eddies<Real>& values) const {
    if (k > 0) return k == intermittencyVariable ? Real(1.0) : values.of[k];
    const Eddies<double> floors = eddyFloors[Row{0}];
    return abs(values.of[0]) +
           (eddyCount() > 1 ? min(floors.of[1] * values.of[1], Real(floors.of[0])) : Real(floors.of[0]));
  }

  template <class At>
  KERNEL_FN auto variables(const Columns& state, const At& cell) const {
    Variables<typename At::Real> found{gas.primitive(state.record<Conserved>(cell)),
                                       filled<Eddies>(typename At::Real(0.0))};
    forEachEddy(eddyCount(), [&](int k) { found.eddies.of[k] = state.load(cell, flowWidth + k) / found.flow.density; });
    return found;
  }

  template <class At, class Real>
  KERNEL_FN void storeState(const Columns& state, const At& cell, const Variables<Real>& values) const {
    state.storeRecord(cell, 0, gas.conserved(values.flow));
    forEachEddy(eddyCount(),
                [&](int k) { state.store(cell, flowWidth + k, values.flow.density * values.eddies.of[k]); });
  }

  template <class Real>
  KERNEL_FN Primitive<Real> flowChange(const Primitive<Real>& unknown) const {
    return {unknown.density, speed * unknown.velocity, square(speed) * unknown.pressure};
  }

  template <class Real>
  KERNEL_FN Variables<Real> change(const Variables<Real>& unknown, const Variables<Real>& state) const {
    Variables<Real> found{flowChange(unknown.flow), unknown.eddies};
    found.flow.velocity = tangential(found.flow.velocity, planeNormal);
    forEachEddy(eddyCount(), [&](int k) { found.eddies.of[k] = unknown.eddies.of[k] * eddySize(k, state.eddies); });
    return found;
  }

  template <class Real>
  KERNEL_FN Conserved<Real> flowEquations(const Conserved<Real>& imbalance) const {
    return {(1.0 / speed) * imbalance.mass, (1.0 / square(speed)) * imbalance.momentum,
            (1.0 / (speed * enthalpy)) * (imbalance.energy - enthalpy * imbalance.mass)};
  }

  template <class Real>
  KERNEL_FN Real eddyEquationScale(int k, const Eddies<Real>& values) const {
    return 1.0 / (speed * eddySize(k, values));
  }

  // The change of the conserved variables, as pseudo-time sees it.
  template <class Real>
  KERNEL_FN Conserved<Real> accumulation(const Primitive<Real>& state, const Primitive<Real>& change) const {
    const Conserved<Real> gained = slopesOf(gas.conserved(withSlopes(state, change)));
    return lowMach.active() ? gained + change.pressure * lowMach.compliance(state, gas) : gained;
  }

  template <template <class> class Record, class At>
  KERNEL_FN auto load(const Singles& vector, const At& cell) const {
    return recordOf<Record>([&](int k) {
      if (k >= paddedSize(flowWidth) && k >= size) return typename At::Real(0.0);
      return cell.fromLanes(
          [&](unsigned own) { return double(vector.data[Offset(rows.data[own]) * paddedSize(size) + k]); });
    });
  }

  template <template <class> class Record, class At, class Real>
  KERNEL_FN void store(const Singles& vector, const At& cell, const Record<Real>& values) const {
    const auto parts = partsOf(values);
    cell.toLanes([&](unsigned own, auto lane) {
      float* row = vector.data + Offset(rows.data[own]) * paddedSize(size);
      UNROLL for (int k = 0; k < widthOf<Record>; ++k) {
        if (k < paddedSize(size)) row[k] = k < size ? float(lane(parts.at[k])) : 0.0f;
      }
    });
  }
};

}  // namespace zcfd
