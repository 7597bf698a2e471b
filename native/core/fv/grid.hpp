// The mesh as kernels see it.
//
// Cell fields have a row for each owned cell, then each ghost (another rank's cell, a periodic image, or a point in
// another mesh), then each boundary face. Face fields have a row for each interior face, then each boundary face, then
// one null face of no area.
#pragma once

#include "kernel/kernel.hpp"
#include "numbers/elementary.hpp"
#include "physics/eulerFlux.hpp"

namespace zcfd {

// A state has the conserved variables of the flow, and then those of the turbulence model.
constexpr int flowWidth = widthOf<Conserved>;

// Of a `Primitive`, which has density before them and pressure after.
KERNEL_FN constexpr bool isVelocityPart(int k) { return k > 0 && k < flowWidth - 1; }

template <class Real>
struct FaceShape {
  Vector<Real> unitNormal;
  Real area;
  Vector<Real> centre;
};

// A face with the way to it from the centres on its two sides.
template <class Real>
struct FaceView {
  Face<Real> face;
  Real area;
  Vector<Real> fromLeft, fromRight;

  KERNEL_FN Vector<Real> leftToRight() const { return fromLeft - fromRight; }
  // Magnitudes, because the centre of a concave cell may lie beyond its face.
  KERNEL_FN Real leftDistance() const { return abs(dot(fromLeft, face.unitNormal)); }
  KERNEL_FN Real rightDistance() const { return abs(dot(fromRight, face.unitNormal)); }
  KERNEL_FN Real inverseDistance() const { return 1.0 / (leftDistance() + rightDistance() + tiny); }
  // The weight of the right side's value in one interpolated to the face.
  KERNEL_FN Real rightShare() const { return leftDistance() * inverseDistance(); }
};

// An isothermal gas at rest under gravity. Fluxes are found from `levelled` states, whose density and pressure are
// divided by its level, and are then multiplied by the level at the face. It is uniform in those terms, and stays
// still.
struct Atmosphere {
  // Of the level's logarithm.
  Vector<double> slope;
  double offset;
  int present;

  template <class Real>
  KERNEL_FN Real level(const Vector<Real>& position) const {
    return present ? exp(dot(slope, position) + offset) : Real(1.0);
  }
};

template <class Real, class Factor>
KERNEL_FN Primitive<Real> compressed(const Primitive<Real>& state, const Factor& factor) {
  return {factor * state.density, state.velocity, factor * state.pressure};
}

struct Grid {
  Indices left, right;
  Fixed<FaceShape> faces;
  // A boundary row's centre is the foot of the normal from its cell's centre.
  Fixed<Vector> centres;
  Fixed<Scalar> volumes;
  // Each cell's faces and neighbours, in slots. A tile of cells shares a run of slot tiles; spare slots hold the null
  // face and the cell itself.
  Indices firstSlotTile;
  SignedIndices slotFace;
  Indices slotNeighbour;
  int firstPatchFace, firstBoundaryRow;
  // Of each face along its normal. Absent where no frame moves.
  Fixed<Scalar> speeds;
  Atmosphere atmosphere;

  template <class At>
  KERNEL_FN auto speedOf(const At& face) const {
    return speeds.present() ? speeds[face] : decltype(speeds[face])(0.0);
  }

  KERNEL_FN Row boundaryFace(const Row& face) const { return {face.index - firstPatchFace}; }

  template <class At>
  KERNEL_FN auto levelOf(const At& face) const {
    return atmosphere.level(faces[face].centre);
  }

  template <class At, class Left, class Right>
  KERNEL_FN auto view(const At& face, const Left& leftCell, const Right& rightCell) const {
    using Geometric = decltype(volumes[leftCell]);
    const FaceShape<Geometric> shape = faces[face];
    return FaceView<Geometric>{{shape.unitNormal, speedOf(face)},
                               shape.area,
                               shape.centre - centres[leftCell],
                               shape.centre - centres[rightCell]};
  }

  template <class At, class Visit>
  KERNEL_FN void forEachSlot(const At& cell, Visit visit) const {
    const unsigned end = firstSlotTile.data[cell.tile() + 1];
    for (unsigned tile = firstSlotTile.data[cell.tile()]; tile < end; ++tile) visit(cell.inTile(tile));
  }
};

}  // namespace zcfd
