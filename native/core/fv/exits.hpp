// The sums from which an exit's pressure is set, within each residual.
#pragma once

#include "fv/patch.hpp"

namespace zcfd {

template <class Real>
struct Discharge {
  // The mass that would leave at the given pressure, and how much less for each unit more.
  Real mass, admittance;
};

REDUCTION(SumDischarge, sum, Discharge) {
  Grid grid;
  IdealGas gas;
  InviscidFlux inviscid;
  Reconstruction reconstruction;
  Indices faces;
  Fixed<Given> given;
  FlowStates states;
  Field<Gradient> gradient;

  KERNEL_FN Discharge<double> operator()(const Row& item) const {
    const Row face = faces[item], cell = grid.left[face];
    const FaceView<double> view = grid.view(face, cell, grid.right[face]);
    const LeavingWave<double> wave(stateInside(BoundaryKind::massOutflow, face, cell, view, reconstruction,
                                               states.towards(cell, view.fromLeft), gradient[cell]),
                                   view.face, inviscid.lowMach, gas);
    const double area = view.area * grid.levelOf(face), admittance = area / wave.impedance;
    return {area * wave.massFlux + admittance * (wave.inside.pressure - given[Row{0}].stream.pressure), admittance};
  }
};

// Over each ring's faces: the area times the pressure gradient that balances the swirl.
KERNEL(SumRingSwirl, rows) {
  Grid grid;
  Indices firstFace, faces;
  // A unit vector, and a point on it.
  Vector<double> axis, origin;
  Field<Primitive> levelled;
  Fixed<Scalar> sums;

  KERNEL_FN void operator()(const Row& ring) const {
    double sum = 0.0;
    for (unsigned item = firstFace.data[ring.index]; item < firstFace.data[ring.index + 1]; ++item) {
      const FaceShape<double> shape = grid.faces[faces[Row{item}]];
      const Primitive<double> state = levelled[grid.left[faces[Row{item}]]];
      const Vector<double> round = cross(axis, shape.centre - origin);
      // A face on the axis has no swirl.
      const double squared = squaredNorm(round) + 1e-12 * shape.area;
      sum += shape.area * state.density * square(dot(state.velocity, round)) / (squared * sqrt(squared) + tiny);
    }
    sums.store(ring, sum);
  }
};

// Gives each face the pressure at its radius, between two rings'.
KERNEL(SpreadRingPressures, rows) {
  Indices inner;
  Fixed<Scalar> outerShare, pressures, rise;

  KERNEL_FN void operator()(const Row& item) const {
    const Row ring = inner[item];
    rise.store(item, pressures[ring] + outerShare[item] * (pressures[Row{ring.index + 1}] - pressures[ring]));
  }
};

}  // namespace zcfd
