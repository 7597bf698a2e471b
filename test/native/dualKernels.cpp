// The residual's own kernels, compiled on dual numbers, against central differences.
#include <memory>
#include <vector>

#include "checks.hpp"

#define ZCFD_TILE_ROWS 1
#define ZCFD_ACTIVE Dual<double>
#include "fv/boundaryFaces.hpp"
#include "fv/cells.hpp"
#include "fv/gradients.hpp"
#include "fv/interiorFaces.hpp"

using namespace zcfd;

// A row of cells between two boundaries, with bent faces so that every component matters.
constexpr unsigned cells = 4, interiorFaces = cells - 1, faces = cells + 1, rows = cells + 2;
const unsigned leftCells[] = {0, 1, 2, 0, 3}, rightCells[] = {1, 2, 3, 4, 5};
const unsigned firstSlots[] = {0, 2, 4, 6, 8};
const unsigned slotFaces[] = {6, 0, 1, 2, 3, 4, 5, 8}, slotNeighbours[] = {4, 1, 0, 2, 1, 3, 2, 5};

template <template <class> class Record, class Stored = Active>
Array<Record, Stored> allocate() {
  static std::vector<std::unique_ptr<Stored[]>> kept;
  return {kept.emplace_back(new Stored[2 * rows * widthOf<Record>]()).get()};
}

template <class Kernel>
void launch(const Kernel& kernel, unsigned begin, unsigned end) {
  for (unsigned row = begin; row < end; ++row) kernel(Row{row});
}

Grid makeGrid() {
  const Grid grid{{leftCells},
                  {rightCells},
                  allocate<FaceShape, double>(),
                  allocate<Vector, double>(),
                  allocate<Scalar, double>(),
                  {firstSlots},
                  {slotFaces},
                  {slotNeighbours},
                  interiorFaces,
                  cells};
  const double cellX[] = {0.5, 1.5, 2.5, 3.5, 0.0, 4.0}, faceX[] = {1.0, 2.0, 3.0, 0.0, 4.0};
  for (unsigned row = 0; row < rows; ++row) {
    grid.centres.store(Row{row}, vectorOf(cellX[row], 0.0, 0.0) + anyVector(0.1));
    grid.volumes.store(Row{row}, 1.0);
  }
  for (unsigned face = 0; face < faces; ++face) {
    const Vector<double> normal = vectorOf(face == 3 ? -1.0 : 1.0, 0.0, 0.0) + anyVector(0.3);
    const double area = zcfd::sqrt(squaredNorm(normal));
    grid.faces.store(Row{face}, {(1.0 / area) * normal, area, vectorOf(faceX[face], 0.0, 0.0) + anyVector(0.1)});
  }
  return grid;
}

struct Scheme {
  std::string name;
  FluxScheme flux;
  int secondOrder;
  Limiter limiter;
  bool viscous;
  BoundaryKind ends[2];
};

using States = std::vector<Conserved<Active>>;

States residualOf(const Grid& grid, const Scheme& scheme, const States& states) {
  const auto state = allocate<Conserved>(), flux = allocate<Conserved>(), residual = allocate<Conserved>();
  const auto primitive = allocate<Primitive>(), limits = allocate<Primitive>();
  const auto transport = scheme.viscous ? allocate<Transport>() : Field<Transport>{};
  const auto gradient = allocate<Gradient>();
  const auto weights = allocate<Vector, double>();
  const InviscidFlux inviscid{scheme.flux, 0.05};
  const Reconstruction reconstruction{scheme.secondOrder, scheme.limiter, Freezing::off, limits, {}};
  const auto boundary = [&](unsigned face) {
    return Boundary{scheme.ends[face - interiorFaces], {1.0, {0.5, 0.1, 0.0}, 1.0}};
  };

  for (unsigned cell = 0; cell < cells; ++cell) state.store(Row{cell}, states[cell]);
  launch(FindGreenGaussWeights{grid, 1, weights}, 0, cells);
  launch(FindPrimitives{air, state, primitive, transport}, 0, cells);
  for (unsigned face = interiorFaces; face < faces; ++face)
    FindBoundaryValues{grid, boundary(face), primitive}(Row{face});
  launch(FindGradients{grid, weights, primitive, gradient}, 0, cells);
  launch(FindCellLimiters{grid, primitive, gradient, limits}, 0, cells);
  launch(FindInteriorFluxes{grid, air, inviscid, reconstruction, primitive, gradient, transport, flux}, 0,
         interiorFaces);
  for (unsigned face = interiorFaces; face < faces; ++face) {
    FindBoundaryFluxes{grid,      air,      inviscid,  reconstruction, boundary(face),
                       primitive, gradient, transport, flux,           allocate<SurfaceState>()}(Row{face});
  }
  launch(GatherFluxes{grid, flux, residual}, 0, cells);
  States result;
  for (unsigned cell = 0; cell < cells; ++cell) result.push_back(residual[Row{cell}]);
  return result;
}

double derivativeError(const Scheme& scheme) {
  const Grid grid = makeGrid();
  States states;
  for (unsigned cell = 0; cell < cells; ++cell) {
    states.push_back(map(air.conserved(anyState(0.7)), [](double value) { return Active(value, uniform(-1.0, 1.0)); }));
  }
  const auto shiftedBy = [&](double step) {
    States shifted;
    for (const auto& state : states)
      shifted.push_back(map(state, [&](Active a) { return Active(a.value + step * a.slope); }));
    return residualOf(grid, scheme, shifted);
  };
  constexpr double step = 1e-6;
  const States exact = residualOf(grid, scheme, states), above = shiftedBy(step), below = shiftedBy(-step);
  double most = 0.0;
  for (unsigned cell = 0; cell < cells; ++cell) {
    const auto differenced = map(above[cell] - below[cell], [](Active a) { return a.value / (2.0 * step); });
    most = worse(most, distance(map(exact[cell], [](Active a) { return a.slope; }), differenced));
  }
  return most;
}

int main() {
  using Kind = BoundaryKind;
  const Scheme schemes[] = {
      {"first-order Euler, HLLC", FluxScheme::hllc, 0, Limiter::none, false, {Kind::riemann, Kind::slipWall}},
      {"first-order Euler, Roe", FluxScheme::roe, 0, Limiter::none, false, {Kind::symmetry, Kind::pressure}},
      {"first-order Euler, Rusanov",
       FluxScheme::rusanov,
       0,
       Limiter::none,
       false,
       {Kind::supersonic, Kind::supersonic}},
      {"viscous, van Albada", FluxScheme::roe, 1, Limiter::vanAlbada, true, {Kind::noSlipWall, Kind::symmetry}},
      {"viscous, Barth-Jespersen", FluxScheme::hllc, 1, Limiter::barthJespersen, true, {Kind::slipWall, Kind::riemann}},
  };
  for (const Scheme& scheme : schemes) check(scheme.name, 20, [&] { return derivativeError(scheme); });
}
