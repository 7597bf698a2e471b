// The linear maps of hexahedra on Gauss's points, by sum factorisation: each acts along one line of nodes at a time.
// A place is an element, whose rows stay in the cache from one axis to the next.
#pragma once

#include "dg/operators.hpp"
#include "physics/gas.hpp"

namespace zcfd {

// A line of `n` nodes, between two face points. Its maps are symmetric about its middle, so they act on the sums and
// the differences of mirrored nodes, with half of the products.
template <int n, class At>
struct Line {
  static constexpr int pairs = n / 2, sums = n - pairs;
  // A row for each pair's derivative, with the shares of the sums, of the differences, and of those two at the ends.
  // Then each node's share of the value at the first end, and last the line's share of the cell's cross-section.
  static constexpr int rowLength = n + 2, weightCount = sums * rowLength + n + 1;

  At firstNode, sides[2];
  unsigned stride;
  int axis;
  const double* weights;

  KERNEL_FN At node(int k) const { return firstNode.inTile(firstNode.tile() + k * stride); }
  KERNEL_FN double area() const { return weights[weightCount - 1]; }

  // Differences from the nearest node keep a uniform state exact, and the digits of a small change.
  template <class Value>
  KERNEL_FN Value atEnd(int end, const Value (&values)[n]) const {
    const Value& nearest = values[end * (n - 1)];
    Value sum = nearest;
    UNROLL for (int k = 1; k < n; ++k) sum =
        sum + weights[sums * rowLength + k] * (values[end ? n - 1 - k : k] - nearest);
    return sum;
  }

  // In place: the derivative times each node's volume, where `low` and `high` are what goes out through the ends.
  template <class Value>
  KERNEL_FN void differentiate(Value (&values)[n], const Value& low, const Value& high) const {
    Value parts[n];
    if (sums > pairs) parts[pairs] = values[pairs];
    UNROLL for (int k = 0; k < pairs; ++k) {
      parts[k] = values[k] + values[n - 1 - k];
      parts[sums + k] = values[k] - values[n - 1 - k];
    }
    UNROLL for (int k = 0; k < sums; ++k) {
      const double* row = weights + rowLength * k;
      Value shared = row[n] * (low + high), opposed = row[n + 1] * (low - high);
      UNROLL for (int j = 0; j < sums; ++j) opposed = opposed + row[j] * parts[j];
      UNROLL for (int j = sums; j < n; ++j) shared = shared + row[j] * parts[j];
      values[k] = k < pairs ? shared + opposed : shared;
      if (k < pairs) values[n - 1 - k] = shared - opposed;
    }
  }
};

struct Lines {
  Strip elements, nodes, sides;
  int length, lineCount, dimensions;
  // For each line, axis by axis: its first node, the step to the next, and the face point at each end.
  Indices places;
  Fixed<Scalar> weights;
  SignedIndices facePoints;

  // Calls `kernel.onLine`. The compiler would not inline a lambda that long.
  template <class At, class Kernel>
  KERNEL_FN void forEach(const At& place, const Kernel& kernel) const {
    if (length == 2) forEach<2>(place.whole(), kernel);
    if (length == 3) forEach<3>(place.whole(), kernel);
    if (length == 4) forEach<4>(place.whole(), kernel);
    if (length == 5) forEach<5>(place.whole(), kernel);
  }

  template <int n, class At, class Kernel>
  KERNEL_FN void forEach(const At& place, const Kernel& kernel) const {
    const unsigned element = place.tile() - elements.firstTile;
    for (int axis = 0, line = 0; axis < dimensions; ++axis) {
      for (const int end = line + lineCount; line < end; ++line) {
        const unsigned* own = places.data + 4 * line;
        kernel.onLine(Line<n, At>{nodes.at(place, element, own[0]),
                                  {sides.at(place, element, own[2]), sides.at(place, element, own[3])},
                                  own[1],
                                  axis,
                                  weights.data + line * Line<n, At>::weightCount});
      }
    }
  }

  // Adds the line's share of the divergence of `fluxes` to a record of `result`, which the first axis starts.
  template <template <class> class Record, int n, class At>
  KERNEL_FN void diverge(const Line<n, At>& line, Record<typename At::Real> (&fluxes)[n], const Columns& faces,
                         int faceColumn, const Columns& result, int column) const {
    const auto low = facePoints[line.sides[0]], high = facePoints[line.sides[1]];
    line.differentiate(fluxes, low.sign * faces.record<Record>(low.at, faceColumn),
                       high.sign * faces.record<Record>(high.at, faceColumn));
    if (line.axis == 0) {
      UNROLL for (int k = 0; k < n; ++k) result.storeRecord<Record>(line.node(k), column, fluxes[k]);
    } else {
      UNROLL for (int k = 0; k < n; ++k)
          result.storeRecord<Record>(line.node(k), column, result.record<Record>(line.node(k), column) + fluxes[k]);
    }
  }
};

enum class LineMap : int { trace, outflow, divergence, derivatives };

// As `ApplyOperators`, for those four maps.
KERNEL(ApplyLines, lanes) {
  Lines lines;
  LineMap map;
  int count;
  Columns from, faces, result;
  int firstColumn;

  static constexpr int forms = 4;
  int form() const { return 1 + int(map); }
  ApplyLines inForm(int form) const {
    ApplyLines copy = *this;
    copy.map = LineMap(form - 1);
    return copy;
  }

  template <class At>
  KERNEL_FN void operator()(const At& place) const {
    lines.forEach(place, *this);
  }

  template <int n, class At>
  KERNEL_FN void onLine(const Line<n, At>& line) const {
    if (count == widthOf<Primitive>) return apply<Primitive>(line, 0);
    for (int column = 0; column < count; ++column) apply<Scalar>(line, column);
  }

  template <template <class> class Record, int n, class At>
  KERNEL_FN void apply(const Line<n, At>& line, int column) const {
    const int ownAxis = count * line.axis + column;
    const bool isFlux = map == LineMap::outflow || map == LineMap::divergence;
    Record<typename At::Real> values[n];
    UNROLL for (int k = 0; k < n; ++k) values[k] = from.record<Record>(line.node(k), isFlux ? ownAxis : column);
    if (map == LineMap::divergence) {
      lines.diverge<Record>(line, values, faces, column, result, firstColumn + column);
    } else if (map == LineMap::derivatives) {
      line.differentiate(values, -line.area() * faces.record<Record>(lines.facePoints[line.sides[0]].at, column),
                         line.area() * faces.record<Record>(lines.facePoints[line.sides[1]].at, column));
      UNROLL for (int k = 0; k < n; ++k) result.storeRecord<Record>(line.node(k), ownAxis, values[k]);
    } else {
      UNROLL for (int end = 0; end < 2; ++end) {
        const double scale = map == LineMap::trace ? 1.0 : (2 * end - 1) * line.area();
        result.storeRecord<Record>(line.sides[end], firstColumn + column, scale * line.atEnd(end, values));
      }
    }
  }
};

}  // namespace zcfd
