// The residual's own kernels, compiled on dual numbers, against central differences.
#include <memory>
#include <vector>

#include "checks.hpp"

#define ZCFD_TILE_ROWS 1
#define ZCFD_ACTIVE Dual<double>
#include "fv/boundaryFaces.hpp"
#include "fv/cells.hpp"
#include "fv/closure.hpp"
#include "fv/eddyTransport.hpp"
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
                  cells,
                  allocate<Scalar, double>(),
                  {{0.02, -0.01, 0.0}, 0.0, 1}};
  const double cellX[] = {0.5, 1.5, 2.5, 3.5, 0.0, 4.0}, faceX[] = {1.0, 2.0, 3.0, 0.0, 4.0};
  for (unsigned row = 0; row < rows; ++row) {
    grid.centres.store(Row{row}, vectorOf(cellX[row], 0.0, 0.0) + anyVector(0.1));
    grid.volumes.store(Row{row}, 1.0);
  }
  for (unsigned face = 0; face < faces; ++face) {
    const Vector<double> normal = vectorOf(face == 3 ? -1.0 : 1.0, 0.0, 0.0) + anyVector(0.3);
    const double area = zcfd::sqrt(squaredNorm(normal));
    grid.speeds.store(Row{face}, uniform(-0.05, 0.05));
    grid.faces.store(Row{face}, {(1.0 / area) * normal, area, vectorOf(faceX[face], 0.0, 0.0) + anyVector(0.1)});
  }
  return grid;
}

Columns allocateColumns(int width) { return {width > 0 ? allocate<Gradient>().data : nullptr, width}; }

struct Scheme {
  std::string name;
  InviscidFlux inviscid;
  int secondOrder;
  Limiter limiter;
  bool viscous;
  BoundaryKind ends[2];
  int eddyCount = 0;
  TurbulenceModel model = {};
  bool hasWallLaw = false;
  double leastUpwinding = 1.0;
};

// Cell by cell, column by column.
using States = std::vector<Active>;

States residualOf(const Grid& grid, const Scheme& scheme, const States& states) {
  const int count = scheme.eddyCount, width = flowWidth + count;
  const Columns state = allocateColumns(width), residual = allocateColumns(width),
                exchanges = allocateColumns(3 * count);
  const auto flux = allocate<Conserved>();
  const auto primitive = allocate<Primitive>(), limits = allocate<Primitive>();
  const auto transport = scheme.viscous ? allocate<Transport>() : Field<Transport>{};
  const auto gradient = allocate<Gradient>();
  const auto weights = allocate<Scalar, double>();
  const auto closure = allocateColumns(count > 0 ? 3 + 3 * count : 0);
  const EddyFields eddies{
      scheme.model, allocateColumns(count), allocateColumns(3 * count),    closure, allocate<Scalar, double>(),
      {},           allocate<Scalar>(),     allocate<CellSizes, double>(), {},      {}};
  const FlowStates found{primitive, {}, {}};
  const auto given = allocate<Given, double>();
  given.store(Row{0}, {{1.0, {0.5, 0.1, 0.0}, 1.0}, {0.1, 1.0, 1.0, 40.0}, 0.3, {0.0, 0.1, 0.2}, 1.1, 0.2});
  const auto layers = scheme.hasWallLaw ? allocate<WallLayer>() : Field<WallLayer>{};
  const Reconstruction reconstruction{scheme.secondOrder, scheme.limiter, Freezing::off, limits, {}};
  const auto onBoundaries = [&](auto kernelFor) {
    for (unsigned face = interiorFaces; face < faces; ++face) {
      kernelFor(Patch{scheme.ends[face - interiorFaces], 0, 0, 0, given, {}, layers})(Row{face});
    }
  };

  for (unsigned k = 0; k < states.size(); ++k) state.store(Row{k / width}, k % width, states[k]);
  launch(FindGreenGaussWeights{grid, 1, {weights, {}}}, 0, cells);
  launch(FindPrimitives{{air, state, primitive, transport, eddies.values, 0}}, 0, cells);
  if (scheme.hasWallLaw)
    onBoundaries([&](Patch boundary) { return FindWallLayers{grid, air, boundary, primitive, transport}; });
  onBoundaries([&](Patch boundary) { return FindBoundaryValues{grid, boundary, found}; });
  launch(FindGradients{grid, {weights, {}}, found, gradient, {}}, 0, cells);
  launch(FindCellLimiters{grid, primitive, gradient, limits, 0}, 0, cells);
  if (count > 0) {
    for (unsigned cell = 0; cell < cells; ++cell) {
      eddies.wallDistance.store(Row{cell}, 0.5 + cell);
      eddies.sizes.store(Row{cell}, {0.8, 1.0, 0.5});
    }
    onBoundaries([&](Patch boundary) { return FindEddyBoundaryValues{grid, boundary, primitive, transport, eddies}; });
    launch(FindColumnGradients{grid, {weights, {}}, count > 1, eddies.values, eddies.gradients}, 0, cells);
    launch(FindTurning{grid, primitive, gradient, eddies}, 0, cells);
    launch(FindClosure{primitive, transport, gradient, eddies}, 0, cells);
  }
  launch(FindInteriorFluxes{grid,
                            air,
                            scheme.inviscid,
                            reconstruction,
                            found,
                            gradient,
                            transport,
                            closure,
                            count,
                            {},
                            scheme.leastUpwinding,
                            flux,
                            {},
                            {}},
         0, interiorFaces);
  onBoundaries([&](Patch boundary) {
    return FindBoundaryFluxes{grid,     air,       scheme.inviscid, reconstruction, boundary, found,
                              gradient, transport, closure,         count,          flux,     allocate<SurfaceState>(),
                              {}};
  });
  launch(GatherFluxes{grid, flux, residual, {}}, 0, cells);
  launch(FindEddyExchanges{grid, eddies, scheme.secondOrder, flux, exchanges}, 0, interiorFaces);
  onBoundaries([&](Patch boundary) { return FindEddyBoundaryExchanges{grid, boundary, eddies, flux, exchanges}; });
  launch(GatherEddyExchanges{grid, eddies, 0, primitive, exchanges, residual}, 0, cells);
  States result;
  for (unsigned k = 0; k < states.size(); ++k) result.push_back(residual.load(Row{k / width}, k % width));
  return result;
}

double derivativeError(const Scheme& scheme) {
  const Grid grid = makeGrid();
  States states;
  const auto add = [&](double value, double size) { states.push_back({value, uniform(-size, size)}); };
  for (unsigned cell = 0; cell < cells; ++cell) {
    for (const double value : partsOf(air.conserved(anyState(0.7))).at) add(value, 1.0);
    if (scheme.eddyCount > 0) add(uniform(scheme.model.signedBelow > 0.0 ? -0.1 : 0.02, 0.3), 0.1);
    if (scheme.eddyCount > 1) add(uniform(0.5, 3.0), 1.0);
    if (scheme.eddyCount > 2) add(uniform(0.1, 0.9), 0.1), add(uniform(30.0, 60.0), 1.0);
  }
  const auto shiftedBy = [&](double step) {
    States shifted;
    for (const Active& a : states) shifted.push_back(Active(a.value + step * a.slope));
    return residualOf(grid, scheme, shifted);
  };
  constexpr double step = 1e-6;
  const States exact = residualOf(grid, scheme, states), above = shiftedBy(step), below = shiftedBy(-step);
  double most = 0.0;
  for (unsigned k = 0; k < states.size(); ++k) {
    most = worse(most, zcfd::abs(exact[k].slope - (above[k].value - below[k].value) / (2.0 * step)));
  }
  return most;
}

int main() {
  using Kind = BoundaryKind;
  using Rotation = RotationCorrection;
  const InviscidFlux hllc{FluxScheme::hllc, 0.0, {}}, roe{FluxScheme::roe, 0.05, {}},
      rusanov{FluxScheme::rusanov, 0.0, {}};
  const auto slowed = [](const InviscidFlux& flux) { return InviscidFlux{flux.scheme, flux.entropyFix, {0.2}}; };
  const auto turbulent = [&](const std::string& name, ModelName model, Rotation rotation, double signedBelow) {
    const TurbulenceModel settings{
        model, rotation, signedBelow, {0.09, 0.31, {0.01, 0.1}, Production::katoLaunder, 1, {}}, {}};
    return Scheme{
        name,    roe, 1, Limiter::vanAlbada, true, {Kind::noSlipWall, Kind::riemann}, model == ModelName::sa ? 1 : 2,
        settings};
  };
  Scheme detached = turbulent("SA-IDDES, with low dissipation", ModelName::sa, Rotation::none, 0.03);
  detached.model.hybrid = {HybridKind::iddes, 0.65, 0.65, 8.0, 3.0, 0.15, 1.63, 3.55, 1};
  detached.leastUpwinding = 0.3;
  Scheme transitional = turbulent("SST with transition", ModelName::sst, Rotation::none, 0.0);
  transitional.model.sst.transition = {2.0, 0.06, 1.0, 50.0, 0.03, 1.0, 2.0, 1, 1};
  transitional.eddyCount = 4;
  const Scheme schemes[] = {
      {"first-order Euler, HLLC", hllc, 0, Limiter::none, false, {Kind::riemann, Kind::slipWall}},
      {"first-order Euler, Roe", roe, 0, Limiter::none, false, {Kind::symmetry, Kind::pressure}},
      {"first-order Euler, Rusanov", rusanov, 0, Limiter::none, false, {Kind::supersonic, Kind::supersonic}},
      {"preconditioned HLLC, in a duct", slowed(hllc), 0, Limiter::none, false, {Kind::inflow, Kind::outflow}},
      {"preconditioned Roe", slowed(roe), 0, Limiter::none, false, {Kind::riemann, Kind::slipWall}},
      {"preconditioned Rusanov", slowed(rusanov), 0, Limiter::none, false, {Kind::riemann, Kind::slipWall}},
      {"viscous, van Albada", roe, 1, Limiter::vanAlbada, true, {Kind::noSlipWall, Kind::symmetry}},
      {"viscous, Barth-Jespersen", hllc, 1, Limiter::barthJespersen, true, {Kind::slipWall, Kind::riemann}},
      {"given mass flows", slowed(roe), 1, Limiter::none, false, {Kind::massInflow, Kind::massOutflow}},
      {"a wall law", roe, 1, Limiter::none, true, {Kind::noSlipWall, Kind::noSlipWall}, 0, {}, true},
      turbulent("SA-RC with QCR", ModelName::sa, Rotation::full, 0.0),
      turbulent("SA-neg-R with QCR", ModelName::sa, Rotation::simple, 0.03),
      turbulent("SST with QCR", ModelName::sst, Rotation::none, 0.0),
      turbulent("SST-RC with QCR", ModelName::sst, Rotation::full, 0.0),
      detached,
      transitional,
  };
  for (const Scheme& scheme : schemes) check(scheme.name, 20, [&] { return derivativeError(scheme); });
}
