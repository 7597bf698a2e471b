// Changes to a turbulence model's sources in some cells: those on walls with a law, and those in canopies.
#pragma once

#include "fv/zoneCells.hpp"

namespace zcfd {

// Adds `source`, a function of the model's variables, to a cell's own or puts it in their place. It goes into `slopes`
// where that is present, and otherwise into the closure.
template <class Source>
KERNEL_FN void editSources(const EddyFields& turbulence, const ClosureSlopes& slopes, const Row& cell, bool replaces,
                           Source source) {
  const double kept = replaces ? 0.0 : 1.0;
  const auto by = [&](int k) { return source(withSlopes(turbulence[cell], unitRecord<Eddies, double>(k))); };
  const Eddies<Dual<double>> found[] = {by(0), by(1)};
  if (slopes.table.present()) {
    return forEachEddy(slopes.count > 1 ? turbulentVariables : 1, [&](int k) {
      for (int part = 0; part < byVariable + slopes.count; ++part) {
        const double added = part == byVariable       ? found[0].of[k].slope
                             : part == byVariable + 1 ? found[1].of[k].slope
                                                      : 0.0;
        slopes.table.store(cell, slopes.sourceColumn(k, part), kept * slopes.ofSource(cell, k, part) + added);
      }
    });
  }
  Closure<double> edited = closureAt(turbulence.closure, cell);
  UNROLL for (int k = 0; k < turbulentVariables; ++k) {
    edited.source.of[k] = kept * edited.source.of[k] + found[k].of[k].value;
    edited.sink.of[k] = kept * edited.sink.of[k] + max(-found[k].of[k].slope, 0.0);
  }
  storeClosure(turbulence.closure, cell, edited);
}

// A cell on several such faces takes their mean, by area.
KERNEL(SetWallCellSources, rows) {
  Grid grid;
  Indices cells;
  // Zero on the faces that have no law.
  Field<WallLayer> layers;
  Field<Primitive> primitive;
  Field<Transport> transport;
  EddyFields turbulence;
  ClosureSlopes slopes;

  KERNEL_FN void operator()(const Row& item) const {
    using Varied = Dual<double>;
    const Row cell = cells[item];
    const double density = primitive[cell].density, viscosity = transport[cell].viscosity / density;
    editSources(turbulence, slopes, cell, true, [&](const Eddies<Varied>& eddies) {
      Eddies<Varied> sum = filled<Eddies>(Varied(0.0));
      double area = tiny;
      grid.forEachSlot(cell, [&](const Row& slot) {
        const Row row = grid.slotNeighbour[slot], face = grid.slotFace[slot].at;
        if (int(row.index) < grid.firstBoundaryRow) return;
        const WallLayer<double> layer = layers[grid.boundaryFace(face)];
        if (layer.stressFactor == 0.0) return;
        const FaceView<double> view = grid.view(face, cell, row);
        const auto own = turbulence.model.wallCellSource(eddies, layer, viscosity, 1.0 / view.inverseDistance(),
                                                         turbulence.roughnessAt(cell));
        sum = zip(sum, own, [&](const Varied& a, const Varied& b) { return a + view.area * b; });
        area += view.area;
      });
      return map(sum, [&](const Varied& part) { return (density / area) * part; });
    });
  }
};

KERNEL(AddCanopySources, rows) {
  ZoneCells zones;
  Field<Primitive> primitive;
  EddyFields turbulence;
  ClosureSlopes slopes;

  KERNEL_FN void operator()(const Row& item) const {
    const Row cell = zones.cells[item];
    editSources(turbulence, slopes, cell, false, [&](const Eddies<Dual<double>>& eddies) {
      return canopySource(zones.terms[item], primitive[cell], eddies);
    });
  }
};

}  // namespace zcfd
