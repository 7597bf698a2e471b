// The mesh as kernels see it.
//
// Cell fields have a row for each owned cell, then each ghost (another rank's cell, or a periodic image), then each
// boundary face. Face fields have a row for each interior face, then each boundary face, then one null face of no area.
#pragma once

#include "kernel/kernel.hpp"
#include "physics/eulerFlux.hpp"

namespace zcfd {

// A state has the conserved variables of the flow, and then those of the turbulence model.
constexpr int flowWidth = widthOf<Conserved>;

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

  template <class At, class Side>
  KERNEL_FN auto view(const At& face, const Side& leftCell, const Side& rightCell) const {
    using Geometric = Passive<typename At::Real>;
    const FaceShape<Geometric> shape = faces[face];
    return FaceView<Geometric>{{shape.unitNormal, Geometric(0.0)},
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
