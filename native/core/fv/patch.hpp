// The faces of one boundary condition, as kernels see them.
#pragma once

#include "fv/pushes.hpp"
#include "fv/reconstruction.hpp"
#include "physics/boundary.hpp"

namespace zcfd {

struct Patch {
  BoundaryKind kind;
  int sheared;
  // Whether the two fields below have a row for each face, from `firstFace`, or one for all.
  int varies, firstFace;
  Fixed<Given> given;
  // What an exit's control adds to the given pressure.
  Fixed<Scalar> rise;
  // By boundary face. Absent unless it is a wall with a law.
  Field<WallLayer> layers;

  KERNEL_FN Boundary operator[](const Row& face) const {
    const Row row{varies ? face.index - firstFace : 0};
    Boundary found{kind, sheared != 0, given[row]};
    if (rise.present()) found.given.stream.pressure += rise[row];
    return found;
  }

  KERNEL_FN Wall wall(const Row& face, const FaceView<double>& view) const {
    const Given<double> own = (*this)[face].given;
    return {own.stream.velocity - cross(own.spin, view.fromRight), own.stream.velocity - cross(own.spin, view.fromLeft),
            own.temperature, view.face.unitNormal, view.inverseDistance()};
  }

  KERNEL_FN WallLayer<Active> layer(const Grid& grid, const Row& face) const {
    return layers.present() ? layers[grid.boundaryFace(face)] : resolvedLayer<Active>();
  }
};

// The state just inside a boundary face. A symmetry plane sees the cell's mirror image, so that half a model gives the
// answer of the whole.
KERNEL_FN Primitive<Active> stateInside(BoundaryKind kind, const Row& face, const Row& cell,
                                        const FaceView<double>& view, const Reconstruction& reconstruction,
                                        const Primitive<Active>& state, const Gradient<Active>& slope) {
  if (!reconstruction.secondOrder) return state;
  const Primitive<Active> none = filled<Primitive>(Active(0.0));
  const bool mirrors = kind == BoundaryKind::symmetry;
  const Primitive<Active> predicted = mirrors ? along(slope, 2.0 * view.leftToRight()) : none;
  Side<Active> side{state, along(slope, view.fromLeft), predicted,
                    mirrors ? mirrored(state, view.face) - state - predicted : none};
  const FaceLimits<Active> limits = reconstruction.limits(face, [&] {
    const bool extrapolates = !mirrors && reconstruction.limiter == Limiter::vanAlbada;
    return FaceLimits<Active>{extrapolates ? extrapolationLimit(state, side.toFace) : reconstruction.limit(side, cell),
                              none};
  });
  reconstruction.moveToFace(side, limits.left, 0.5);
  return side.state;
}

}  // namespace zcfd
