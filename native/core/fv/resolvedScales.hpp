// The passes that scale-resolving models and the low-dissipation flux add to a residual.
#pragma once

#include "fv/closureRows.hpp"
#include "fv/grid.hpp"
#include "physics/subgrid.hpp"

namespace zcfd {

KERNEL(FindCellSizes, rows) {
  Grid grid;
  // Whether the mesh is a 2D case's, whose depth means nothing.
  int isPlane;
  Fixed<CellSizes> sizes;

  KERNEL_FN void operator()(const Row& cell) const {
    double longest = 0.0, thinnest = infinity;
    grid.forEachSlot(cell, [&](const Row& slot) {
      if (grid.slotNeighbour[slot].index == cell.index) return;
      const FaceShape<double> face = grid.faces[grid.slotFace[slot].at];
      const Vector<double> across = 2.0 * (face.centre - grid.centres[cell]);
      longest = max(longest, sqrt(squaredNorm(across)));
      thinnest = min(thinnest, abs(dot(across, face.unitNormal)));
    });
    const double mean = isPlane ? sqrt(longest * thinnest) : pow(grid.volumes[cell], 1.0 / 3.0);
    sizes.store(cell, {mean, max(longest, mean), thinnest});
  }
};

// The size of the velocity's Laplacian.
KERNEL(FindCurvature, rows) {
  Grid grid;
  Field<Primitive> levelled;
  Field<Gradient> gradient;
  Field<Scalar> curvature;

  KERNEL_FN void operator()(const Row& cell) const {
    const Matrix<double> slope = velocityGradient(gradient[cell]);
    Vector<double> sum = zeroVector<double>();
    grid.forEachSlot(cell, [&](const Row& slot) {
      const Row neighbour = grid.slotNeighbour[slot];
      const auto view = grid.view(grid.slotFace[slot].at, cell, neighbour);
      // What the cell's own gradient misses, so that a linear field has none on any mesh.
      const Vector<double> missed =
          levelled[neighbour].velocity - levelled[cell].velocity - times(slope, view.leftToRight());
      if (neighbour.index != cell.index) sum = sum + (view.area * view.inverseDistance()) * missed;
    });
    curvature.store(cell, sqrt(squaredNorm(sum)) / grid.volumes[cell]);
  }
};

KERNEL(FindSubgridViscosity, lanes) {
  double constant;
  Fixed<CellSizes> sizes;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  Ring gradientRing;
  Columns closure;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    Closure<Real> found = filled<Closure>(Real(0.0));
    found.eddyViscosity = primitive[cell].density * square(constant * sizes[cell].mean) *
                          waleRate(velocityGradient(gradient[gradientRing(cell)]));
    found.resolved = Real(1.0);
    storeClosure(closure, cell, found);
  }
};

KERNEL(FindUpwinding, lanes) {
  UpwindSensor sensor;
  Fixed<CellSizes> sizes;
  // Only the sensor FD has it.
  Fixed<Scalar> wallDistance;
  Field<Primitive> primitive;
  Field<Transport> transport;
  Field<Gradient> gradient;
  Ring gradientRing;
  Columns closure;
  Field<Scalar> upwinding;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const Closure<Real> eddies = closureAt(closure, cell);
    const Real viscosity = (transport.present() ? transport[cell].viscosity : Real(0.0)) + eddies.eddyViscosity;
    upwinding.store(
        cell, sensor(kinematicsOf(velocityGradient(gradient[gradientRing(cell)])), viscosity / primitive[cell].density,
                     wallDistance.present() ? wallDistance[cell] : Real(1.0), sizes[cell].longest, eddies.resolved));
  }
};

}  // namespace zcfd
