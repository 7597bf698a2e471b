// The linear maps of elements.
//
// Elements of one shape are taken a tile at a time, and each of their nodes has a tile of rows. So the lanes of a place
// are the same node of several elements, and share an operator's row. Rows of `n` records each are also `n` times as
// many rows of one record, which is how operators see the fluxes and derivatives along each axis.
#pragma once

#include "kernel/kernel.hpp"

namespace zcfd {

// Where the elements of one shape have their rows in a field.
struct Strip {
  int firstTile, rows;

  template <class At>
  KERNEL_FN unsigned elementOf(const At& place) const {
    return (place.tile() - firstTile) / unsigned(rows);
  }
  template <class At>
  KERNEL_FN unsigned rowOf(const At& place) const {
    return (place.tile() - firstTile) % unsigned(rows);
  }
  // `element` counts tiles of them.
  template <class At>
  KERNEL_FN At at(const At& lanes, unsigned element, unsigned row) const {
    return lanes.inTile(firstTile + element * rows + row);
  }
};

// A matrix without its zeros. Each row starts with its largest entry.
struct Sparse {
  Indices first, columns;
  Fixed<Scalar> weights;

  template <class Visit>
  KERNEL_FN void forEach(unsigned row, Visit visit) const {
    if (!first.present()) return;
    const unsigned end = first.data[row + 1];
    for (unsigned entry = first.data[row]; entry < end; ++entry) visit(columns.data[entry], weights.data[entry]);
  }
};

// `own` times an element's rows of `from`, and `lift` times the rows that its face points have in `faces`.
KERNEL(ApplyOperators, lanes) {
  Sparse own, lift;
  Strip fromStrip, sideStrip, resultStrip;
  // Those of an element's sides. They count negatively where the element is on the right, if `isOutflow`.
  SignedIndices facePoints;
  int isOutflow, count;
  Columns from, faces, result;
  int firstColumn;

  // The flow's equations, and the acoustic ones.
  static constexpr int forms = 2;
  int form() const { return from.width != count && from.present() ? 0 : count == 5 ? 1 : count == 4 ? 2 : 0; }
  ApplyOperators inForm(int form) const {
    ApplyOperators copy = *this;
    copy.count = copy.from.width = copy.faces.width = form == 1 ? 5 : 4;
    return copy;
  }

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    if (count == 5) return apply<5>(place, 0);
    if (count == 4) return apply<4>(place, 0);
    for (int k = 0; k < count; ++k) apply<1>(place, k);
  }

  template <int width, class At>
  KERNEL_FN void apply(const At& place, int column) const {
    using Real = typename At::Real;
    const unsigned element = resultStrip.elementOf(place), row = resultStrip.rowOf(place);
    Real sums[width];
    UNROLL for (int k = 0; k < width; ++k) sums[k] = Real(0.0);
    own.forEach(row, [&](unsigned node, double weight) {
      const At source = fromStrip.at(place, element, node);
      UNROLL for (int k = 0; k < width; ++k) sums[k] = sums[k] + weight * from.load(source, column + k);
    });
    lift.forEach(row, [&](unsigned point, double weight) {
      const auto face = facePoints[sideStrip.at(place, element, point)];
      const Real share = isOutflow ? weight * face.sign : Real(weight);
      UNROLL for (int k = 0; k < width; ++k) sums[k] = sums[k] + share * faces.load(face.at, column + k);
    });
    place.store(result.data + (firstColumn + column) * tileRows, result.width, width, sums);
  }
};

// Gives each node the least of its element's steps, times `share`, and less where shocks are smeared.
KERNEL(ShareSteps, lanes) {
  Strip elements, nodes;
  double share, shockWeight;
  Field<Scalar> smearing, unitStep;

  // The rows that fill a tile have no faces, and so no step of their own.
  static constexpr double longest = 1e10;

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    using Real = typename At::Real;
    const unsigned element = elements.elementOf(place);
    Real least(longest), most(0.0);
    for (int node = 0; node < nodes.rows; ++node) {
      least = min(share * unitStep[nodes.at(place, element, node)], least);
      if (smearing.present()) most = max(most, smearing[nodes.at(place, element, node)]);
    }
    least = least / (1.0 + shockWeight * most);
    for (int node = 0; node < nodes.rows; ++node) unitStep.store(nodes.at(place, element, node), least);
  }
};

}  // namespace zcfd
