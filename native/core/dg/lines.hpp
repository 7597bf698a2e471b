// The linear maps of hexahedra on Gauss's points, by sum factorisation: each acts along one line of nodes at a time.
// A place is an element, whose rows stay in the cache from one axis to the next. Only a loop that stores
// at each turn is unrolled: V8 makes all the loads of any other first, and then has to spill them.
#pragma once

#include "dg/operators.hpp"

namespace zcfd {

// A line of `n` nodes, between two face points. Its maps are symmetric about its middle, so they act on the sums and
// the differences of mirrored nodes, with half of the products.
template <int n, class At>
struct Line {
  using Real = typename At::Real;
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
  KERNEL_FN Real atEnd(int end, const Real (&values)[n]) const {
    const Real& nearest = values[end * (n - 1)];
    Real sum = nearest;
    UNROLL for (int k = 1; k < n; ++k) sum =
        sum + weights[sums * rowLength + k] * (values[end ? n - 1 - k : k] - nearest);
    return sum;
  }

  // In place: the derivative times each node's volume, where `low` and `high` are what goes out through the ends.
  KERNEL_FN void differentiate(Real (&values)[n], const Real& low, const Real& high) const {
    Real parts[n];
    if (sums > pairs) parts[pairs] = values[pairs];
    UNROLL for (int k = 0; k < pairs; ++k) {
      parts[k] = values[k] + values[n - 1 - k];
      parts[sums + k] = values[k] - values[n - 1 - k];
    }
    UNROLL for (int k = 0; k < sums; ++k) {
      const double* row = weights + rowLength * k;
      Real shared = row[n] * (low + high), opposed = row[n + 1] * (low - high);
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

  // The element's rows of a field, and its face points' rows.
  template <class At>
  KERNEL_FN void fetch(const At& place, const Strip& strip, const Active* data, int width) const {
    strip.at(place, elements.elementOf(place), 0).fetch(data, width, strip.rows);
  }
  template <class At>
  KERNEL_FN void fetchFaces(const At& place, const Active* data, int width) const {
    const unsigned element = elements.elementOf(place);
    for (int point = 0; point < sides.rows; ++point) facePoints[sides.at(place, element, point)].at.fetch(data, width);
  }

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

  // Adds the line's share of a divergence to `result`, which the first axis starts. It has a column for each of
  // `faces`, and at least `count`.
  template <int count = 0, int n, class At, class Flux>
  KERNEL_FN void diverge(const Line<n, At>& line, Flux flux, const Columns& faces, const Columns& result) const {
    const auto low = facePoints[line.sides[0]], high = facePoints[line.sides[1]];
    const auto onColumn = [&](int column) {
      typename At::Real values[n];
      UNROLL for (int k = 0; k < n; ++k) values[k] = flux(k, column);
      line.differentiate(values, low.sign * faces.load(low.at, column), high.sign * faces.load(high.at, column));
      if (line.axis > 0) {
        UNROLL for (int k = 0; k < n; ++k) values[k] = values[k] + result.load(line.node(k), column);
      }
      UNROLL for (int k = 0; k < n; ++k) result.store(line.node(k), column, values[k]);
    };
    UNROLL for (int column = 0; column < count; ++column) onColumn(column);
    NO_UNROLL for (int column = count; column < faces.width; ++column) onColumn(column);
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
    const bool isFlux = map == LineMap::outflow || map == LineMap::divergence;
    const int ownAxis = count * line.axis;
    const auto given = [&](int k, int column) { return from.load(line.node(k), (isFlux ? ownAxis : 0) + column); };
    const Columns target{result.data + firstColumn * tileRows, result.width};
    if (map == LineMap::divergence) return lines.diverge(line, given, faces, target);
    const auto low = lines.facePoints[line.sides[0]].at, high = lines.facePoints[line.sides[1]].at;
    NO_UNROLL for (int column = 0; column < count; ++column) {
      typename At::Real values[n];
      UNROLL for (int k = 0; k < n; ++k) values[k] = given(k, column);
      if (map == LineMap::derivatives) {
        line.differentiate(values, -line.area() * faces.load(low, column), line.area() * faces.load(high, column));
        UNROLL for (int k = 0; k < n; ++k) target.store(line.node(k), ownAxis + column, values[k]);
      } else {
        target.store(line.sides[0], column, (isFlux ? -line.area() : 1.0) * line.atEnd(0, values));
        target.store(line.sides[1], column, (isFlux ? line.area() : 1.0) * line.atEnd(1, values));
      }
    }
  }
};

}  // namespace zcfd
