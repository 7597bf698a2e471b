// Searches among the points of a surface, through a tree of boxes.
#pragma once

#include "kernel/kernel.hpp"
#include "numbers/vector.hpp"

namespace zcfd {

template <class Real>
struct Box {
  Vector<Real> low, high;
};

// Box 1 is the root, and box b holds 2b and 2b + 1. The last `leaves` boxes each hold a run of points.
struct BoxTree {
  Fixed<Box> boxes;
  Indices firstPoint;
  int leaves;

  KERNEL_FN double squaredGap(unsigned number, const Vector<double>& place) const {
    const Box<double> box = boxes[Row{number}];
    const Vector<double> below = box.low - place, above = place - box.high;
    return square(max(max(below.x, above.x), 0.0)) + square(max(max(below.y, above.y), 0.0)) +
           square(max(max(below.z, above.z), 0.0));
  }

  // Visits the points of every leaf within a distance, which `visit` may lower. Nearer boxes come first. In place of a
  // stack, `waiting` has a bit for each level whose other box is still to come.
  template <class Visit>
  KERNEL_FN void search(const Vector<double>& place, const double& squaredReach, Visit visit) const {
    unsigned box = 1, waiting = 0;
    double gap = squaredGap(box, place);
    for (;;) {
      if (gap <= squaredReach) {
        if (box < unsigned(leaves)) {
          const double first = squaredGap(2 * box, place), second = squaredGap(2 * box + 1, place);
          box = 2 * box + (second < first);
          gap = min(first, second);
          waiting = 2 * waiting + (max(first, second) <= squaredReach);
          continue;
        }
        const unsigned* run = firstPoint.data + (box - leaves);
        for (unsigned point = run[0]; point < run[1]; ++point) visit(Row{point});
      }
      if (waiting == 0) return;
      for (; waiting % 2 == 0; waiting /= 2) box /= 2;
      box ^= 1;
      waiting ^= 1;
      gap = squaredGap(box, place);
    }
  }
};

template <class Real>
struct Neighbourhood {
  Real nearest, furthest;
};

// The distances to the first and the last of a place's `count` nearest points, or `reach` if that is less.
KERNEL(FindNeighbourhoods, rows) {
  BoxTree tree;
  Fixed<Vector> points, places;
  int count;
  double reach;
  // `count` rows for each place from `firstPlace` on: squared distances, in a heap with the greatest on top.
  Fixed<Scalar> heaps;
  int firstPlace;
  Fixed<Neighbourhood> found;

  KERNEL_FN void operator()(const Row& item) const {
    const Vector<double> place = places[item];
    const unsigned size = count, heap = (item.index - firstPlace) * size;
    double least = square(reach), top = least;
    for (unsigned slot = 0; slot < size; ++slot) heaps.store(Row{heap + slot}, top);
    tree.search(place, top, [&](const Row& point) {
      const double squared = squaredNorm(points[point] - place);
      if (squared >= top) return;
      least = min(least, squared);
      unsigned slot = 0;
      for (unsigned child = 1; child < size; child = 2 * slot + 1) {
        child += heaps[Row{heap + child + (child + 1 < size)}] > heaps[Row{heap + child}];
        const double greater = heaps[Row{heap + child}];
        if (greater <= squared) break;
        heaps.store(Row{heap + slot}, greater);
        slot = child;
      }
      heaps.store(Row{heap + slot}, squared);
      top = heaps[Row{heap}];
    });
    found.store(item, {sqrt(least), sqrt(top)});
  }
};

}  // namespace zcfd
