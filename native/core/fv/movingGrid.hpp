// The geometry of a mesh that moves: it deforms in its own frame, which a rigid motion carries.
//
// A face is the fan of triangles about the mean of its nodes, as in ts/mesh/geometry.ts. Nodes move in straight lines
// within a step, so the volumes that a cell's faces sweep add up to exactly what it gains.
#pragma once

#include "fv/patch.hpp"
#include "fv/physicalTime.hpp"

namespace zcfd {

struct Placement {
  // From the mesh's frame to the solver's.
  Matrix<double> rotation;
  Vector<double> shift;
  // Of the frame's origin and about it, along the frame's own axes.
  Vector<double> velocity, spin;

  KERNEL_FN Vector<double> velocityAt(const Vector<double>& point) const { return velocity + cross(spin, point); }
  KERNEL_FN Vector<double> turned(const Vector<double>& vector) const { return times(rotation, vector); }
};

// A face's triangles each have its hub and two spokes. Only differences of nearby points are multiplied.
struct Fan {
  Vector<double> corner, toHub;

  KERNEL_FN Vector<double> spokeTo(const Vector<double>& node) const { return (node - corner) - toHub; }
  KERNEL_FN Vector<double> hub() const { return corner + toHub; }
};

struct NodePaths {
  Indices firstCorner, corners;
  // At the end of this step, of the last, and of the one before. The last two are absent unless the mesh deforms.
  Fixed<Vector> now, last, before;
  // How much of the step has passed.
  double passed;
  // What grows by `latest` in this step and by `earlier` in the last does so at `rate (latest - lead earlier)`.
  double rate, lead;

  KERNEL_FN Vector<double> operator[](unsigned corner) const {
    const Row node{corners.data[corner]};
    return passed < 1.0 && last.present() ? last[node] + passed * (now[node] - last[node]) : now[node];
  }

  template <class Position>
  KERNEL_FN Fan fanOf(unsigned face, const Position& position) const {
    const unsigned begin = firstCorner.data[face], end = firstCorner.data[face + 1];
    Fan fan{position[begin], zeroVector<double>()};
    for (unsigned k = begin + 1; k < end; ++k) fan.toHub = fan.toHub + (position[k] - fan.corner);
    fan.toHub = (1.0 / (end - begin)) * fan.toHub;
    return fan;
  }

  template <class Visit>
  KERNEL_FN void forEachEdge(unsigned face, Visit visit) const {
    const unsigned end = firstCorner.data[face + 1];
    for (unsigned to = firstCorner.data[face], from = end - 1; to < end; from = to++) visit(from, to);
  }

  // `visit` gets each triangle's area vector, and the sum of its spokes.
  template <class Visit>
  KERNEL_FN void forEachTriangle(unsigned face, const Fan& fan, Visit visit) const {
    Vector<double> a = fan.spokeTo((*this)[firstCorner.data[face + 1] - 1]);
    forEachEdge(face, [&](unsigned, unsigned to) {
      const Vector<double> b = fan.spokeTo((*this)[to]);
      visit(0.5 * cross(a, b), a + b);
      a = b;
    });
  }

  // The mean of a face's nodes', in the mesh's frame.
  KERNEL_FN Vector<double> velocityOf(unsigned face) const {
    Vector<double> sum = zeroVector<double>();
    if (!last.present()) return sum;
    forEachEdge(face, [&](unsigned, unsigned to) {
      const Row node{corners.data[to]};
      sum = sum + (now[node] - last[node]) - lead * (last[node] - before[node]);
    });
    return (rate / (firstCorner.data[face + 1] - firstCorner.data[face])) * sum;
  }
};

KERNEL(FindSweptVolumes, rows) {
  NodePaths paths;
  Fixed<Scalar> swept;

  struct Corners {
    Fixed<Vector> nodes;
    Indices corners;
    KERNEL_FN Vector<double> operator[](unsigned corner) const { return nodes[Row{corners.data[corner]}]; }
  };

  KERNEL_FN void operator()(const Row& face) const {
    const Corners start{paths.last, paths.corners}, end{paths.now, paths.corners};
    const Fan first = paths.fanOf(face.index, start), second = paths.fanOf(face.index, end);
    const Vector<double> hubMove = (second.corner - first.corner) + (second.toHub - first.toHub);
    double sum = 0.0;
    paths.forEachEdge(face.index, [&](unsigned from, unsigned to) {
      const Vector<double> a0 = first.spokeTo(start[from]), b0 = first.spokeTo(start[to]);
      const Vector<double> a1 = second.spokeTo(end[from]), b1 = second.spokeTo(end[to]);
      // Twelve times the triangle's mean area vector, and three times its centre's move.
      const Vector<double> area = cross(a0 + a1, b0 + b1) + cross(a0, b0) + cross(a1, b1);
      sum += dot(area, hubMove + (end[from] - start[from]) + (end[to] - start[to]));
    });
    swept.store(face, sum / 36.0);
  }
};

KERNEL(ShapeFaces, rows) {
  Grid grid;
  NodePaths paths;
  Placement placement;
  // The unit normal of a 2D case's plane, or zero.
  Vector<double> planeNormal;
  Fixed<Scalar> swept, sweptEarlier;

  KERNEL_FN void operator()(const Row& face) const {
    const Fan fan = paths.fanOf(face.index, paths);
    Vector<double> area = zeroVector<double>(), turning = area;
    Matrix<double> moments = filled<Matrix>(0.0);
    paths.forEachTriangle(face.index, fan, [&](const Vector<double>& part, const Vector<double>& spokes) {
      area = area + part;
      moments = moments + outer((1.0 / 3.0) * spokes, part);
      turning = turning + cross((1.0 / 3.0) * spokes, part);
    });
    const double size = sqrt(squaredNorm(area));
    if (!(size > 0.0) || grid.faces[face].area == 0.0) return;

    Vector<double> normal = (1.0 / size) * area;
    const Vector<double> centre = fan.hub() + (1.0 / size) * times(moments, normal);
    normal = placement.turned(normal);
    if (abs(dot(normal, planeNormal)) < 0.5) normal = tangential(normal, planeNormal);
    grid.faces.store(face, {normal, size, placement.turned(centre) + placement.shift});
    double sweep = dot(placement.velocityAt(fan.hub()), area) + dot(placement.spin, turning);
    if (swept.present()) sweep += paths.rate * (swept[face] - paths.lead * sweptEarlier[face]);
    grid.speeds.store(face, sweep / size);
  }
};

KERNEL(ShapeCells, rows) {
  Grid grid;
  NodePaths paths;
  Placement placement;
  // Each cell's faces, those of a 2D case's planes too.
  Indices firstSide;
  SignedIndices sides;
  Fixed<Scalar> swept, sweptEarlier;
  Fixed<Vector> velocities;
  // Absent unless the mesh deforms and the step is over.
  Fixed<Growth> growth;

  KERNEL_FN void operator()(const Row& cell) const {
    const unsigned begin = firstSide.data[cell.index], end = firstSide.data[cell.index + 1];
    const Vector<double> apex = paths[paths.firstCorner.data[sides[Row{begin}].at.index]];
    Growth<double> found{0.0, 0.0, 0.0};
    Vector<double> moment = zeroVector<double>(), velocity = moment;
    for (unsigned side = begin; side < end; ++side) {
      const auto face = sides[Row{side}];
      const Fan fan = paths.fanOf(face.at.index, paths);
      const Vector<double> height = (fan.corner - apex) + fan.toHub;
      paths.forEachTriangle(face.at.index, fan, [&](const Vector<double>& area, const Vector<double>& spokes) {
        const double part = (face.sign / 3.0) * dot(area, height);
        found.volume += part;
        moment = moment + (0.25 * part) * (3.0 * height + spokes);
      });
      velocity = velocity + paths.velocityOf(face.at.index);
      if (!growth.present()) continue;
      found.latest += face.sign * swept[face.at];
      found.earlier += face.sign * sweptEarlier[face.at];
    }
    const Vector<double> centre = apex + (1.0 / found.volume) * moment;
    grid.volumes.store(cell, found.volume);
    grid.centres.store(cell, placement.turned(centre) + placement.shift);
    velocities.store(cell, placement.turned(placement.velocityAt(centre) + (1.0 / (end - begin)) * velocity));
    if (growth.present()) growth.store(cell, found);
  }
};

REDUCTION(CountInvertedCells, sum, Scalar) {
  Grid grid;

  KERNEL_FN double operator()(const Row& cell) const { return grid.volumes[cell] > 0.0 ? 0.0 : 1.0; }
};

// A wall to which the fluid sticks moves with the mesh, or else as it did at the start, turned with the mesh. Either
// way it crosses itself at its faces' speeds.
KERNEL(MoveWall, rows) {
  Grid grid;
  NodePaths paths;
  Placement placement;
  Patch patch;
  // Present where the wall has a velocity of its own.
  Fixed<Given> atStart;

  KERNEL_FN void operator()(const Row& face) const {
    const Row row{face.index - patch.firstFace};
    const FaceShape<double> shape = grid.faces[face];
    const Vector<double> centre = transposeTimes(placement.rotation, shape.centre - placement.shift);
    const Vector<double> velocity =
        atStart.present() ? atStart[row].stream.velocity : placement.velocityAt(centre) + paths.velocityOf(face.index);
    Given<double> given = patch.given[row];
    given.stream.velocity =
        tangential(placement.turned(velocity), shape.unitNormal) + grid.speeds[face] * shape.unitNormal;
    given.spin = placement.turned(atStart.present() ? atStart[row].spin : placement.spin);
    patch.given.store(row, given);
  }
};

}  // namespace zcfd
