// The passes that join overset meshes. Each mesh solves its active cells; the others, and the ghosts beyond its overset
// boundary, take their values from active cells of another.
#pragma once

#include "fv/faceJacobians.hpp"

namespace zcfd {

enum class Transfer : int { donorCell, inverseDistance, linear };

// One value to be interpolated. Lists change as meshes move, so their row numbers are stored as fields are.
template <class Real>
struct Donation {
  Real cell, transfer;
  // Its row in what is sent.
  Real place;
  // The point at the start of the step and at its end.
  Vector<Real> start, end;
};

template <class Real>
struct Receipt {
  Real row, place;
  // From the receiver to its donor, which may be some periods away.
  Matrix<Real> turn;
};

// How far one variable is from any linear function over a stencil.
struct Misfit {
  Vector<double> weighted, plain;
  double squares;

  KERNEL_FN Misfit with(const Vector<double>& offset, double weight, double change) const {
    return {weighted + (weight * change) * offset, plain + change * offset, squares + square(change)};
  }
  KERNEL_FN double squared(const Matrix<double>& inverse, const Matrix<double>& spread) const {
    const Vector<double> slope = times(inverse, weighted);
    return squares - 2.0 * dot(slope, plain) + dot(slope, times(spread, slope));
  }
};

KERNEL(InterpolateDonors, rows) {
  Grid grid;
  IdealGas gas;
  // The unit normal of a 2D case's plane, or zero.
  Vector<double> planeNormal;
  int ownedCells, firstMirrorRow;
  // Positive where a cell or ghost is active.
  Fixed<Scalar> roles;
  Fixed<Donation> donations;
  double passed;
  // A state is interpolated in its primitive variables and kept physical; anything else is taken as it stands.
  int isState;
  Columns values;
  Fixed<Scalar> packed;

  // Of the sum of the squares of the directions to a cell's neighbours, which is 1 in a corner of a box.
  static constexpr double leastDeterminant = 0.1;
  // A jump that misses the linear fit by this share of the density or pressure halves the slope.
  static constexpr double notableMisfit = 0.05;
  static constexpr int width = widthOf<Variables>;
  using Values = Parts<double, width>;

  KERNEL_FN void operator()(const Row& item) const {
    const Donation<double> asked = donations[item];
    const Row cell{unsigned(asked.cell)};
    const Vector<double> point = asked.start + passed * (asked.end - asked.start);
    const Vector<double> offset = tangential(point - grid.centres[cell], planeNormal);
    const Transfer transfer = Transfer(int(asked.transfer));
    Values found = valuesAt(cell);
    if (transfer == Transfer::linear) found = fitted(cell, offset, found);
    if (transfer == Transfer::inverseDistance) found = weighted(cell, offset, found);
    if (isState) {
      const auto flow = reinterpret<Variables<double>>(found);
      const auto conserved = gas.conserved(flow.flow);
      found = partsOf(Equations<double>{conserved, map(flow.eddies, [&](double a) { return conserved.mass * a; })});
    }
    UNROLL for (int k = 0; k < width; ++k) {
      if (k < values.width) packed.store(Row{unsigned(asked.place) * values.width + k}, found.at[k]);
    }
  }

  KERNEL_FN Values valuesAt(const Row& cell) const {
    const auto stored = recordOf<Equations>([&](int k) { return k < values.width ? values.load(cell, k) : 0.0; });
    if (!isState) return partsOf(stored);
    const double perMass = 1.0 / stored.flow.mass;
    return partsOf(
        Variables<double>{gas.primitive(stored.flow), map(stored.eddies, [&](double a) { return perMass * a; })});
  }

  // The active neighbours, and if `wide` those of the neighbours that this rank owns. `visit` also gets the way to
  // each.
  template <class Visit>
  KERNEL_FN void forEachNeighbour(const Row& cell, bool wide, Visit visit) const {
    const auto around = [&](const Row& middle, auto reach) {
      grid.forEachSlot(middle, [&](const Row& slot) {
        const Row other = grid.slotNeighbour[slot];
        if (other.index == cell.index || other.index == middle.index || int(other.index) >= firstMirrorRow) return;
        if (roles[other] > 0.0) reach(other);
      });
    };
    const auto take = [&](const Row& other) {
      visit(other, tangential(grid.centres[other] - grid.centres[cell], planeNormal));
    };
    around(cell, [&](const Row& other) {
      take(other);
      if (wide && int(other.index) < ownedCells) around(other, take);
    });
  }

  KERNEL_FN Matrix<double> directions(const Row& cell, bool wide) const {
    // The ridge leaves no slope along a direction in which there is no neighbour.
    constexpr double ridge = 1e-14;
    Matrix<double> sum = outer(planeNormal, planeNormal) + Matrix<double>{{ridge, 0, 0}, {0, ridge, 0}, {0, 0, ridge}};
    forEachNeighbour(cell, wide, [&](const Row&, const Vector<double>& way) {
      sum = sum + outer((1.0 / (squaredNorm(way) + tiny)) * way, way);
    });
    return sum;
  }

  // By least squares, which is exact for a linear field. At a shock it falls back to the cell's own value.
  KERNEL_FN Values fitted(const Row& cell, const Vector<double>& offset, const Values& own) const {
    Matrix<double> moments = directions(cell, false);
    const bool wide = dot(moments.x, cross(moments.y, moments.z)) < leastDeterminant;
    if (wide) moments = directions(cell, true);
    const Matrix<double> inverse = transposedInverse(moments);
    const Vector<double> lever = times(inverse, offset);

    constexpr int density = 0, pressure = flowWidth - 1;
    Values change{}, least = own;
    Matrix<double> spread{};
    Misfit ofDensity{}, ofPressure{};
    forEachNeighbour(cell, wide, [&](const Row& other, const Vector<double>& way) {
      const Values theirs = valuesAt(other);
      const double weight = 1.0 / (squaredNorm(way) + tiny), share = weight * dot(lever, way);
      UNROLL for (int k = 0; k < width; ++k) {
        change.at[k] += share * (theirs.at[k] - own.at[k]);
        least.at[k] = min(least.at[k], theirs.at[k]);
      }
      spread = spread + outer(way, way);
      ofDensity = ofDensity.with(way, weight, theirs.at[density] - own.at[density]);
      ofPressure = ofPressure.with(way, weight, theirs.at[pressure] - own.at[pressure]);
    });
    const double misfit = isState ? ofDensity.squared(inverse, spread) / square(notableMisfit * own.at[density]) +
                                        ofPressure.squared(inverse, spread) / square(notableMisfit * own.at[pressure])
                                  : 0.0;
    Values found;
    UNROLL for (int k = 0; k < width; ++k) {
      found.at[k] = own.at[k] + change.at[k] / (1.0 + square(misfit));
      if (isState && (k == density || k >= pressure))
        found.at[k] = max(found.at[k], least.at[k] - 0.5 * abs(least.at[k]));
    }
    return found;
  }

  KERNEL_FN Values weighted(const Row& cell, const Vector<double>& offset, const Values& own) const {
    Values change{};
    // Each weight is over the cell's own.
    double weights = 1.0;
    forEachNeighbour(cell, false, [&](const Row& other, const Vector<double>& way) {
      const Values theirs = valuesAt(other);
      const double weight = squaredNorm(offset) / (squaredNorm(offset - way) + tiny);
      UNROLL for (int k = 0; k < width; ++k) change.at[k] += weight * (theirs.at[k] - own.at[k]);
      weights += weight;
    });
    UNROLL for (int k = 0; k < width; ++k) change.at[k] = own.at[k] + change.at[k] / weights;
    return change;
  }
};

KERNEL(ReceiveDonations, rows) {
  Fixed<Receipt> receipts;
  Fixed<Scalar> packed;
  Columns values;

  KERNEL_FN void operator()(const Row& item) const {
    const Receipt<double> receipt = receipts[item];
    const Row row{unsigned(receipt.row)};
    const auto given = [&](int k) { return packed[Row{unsigned(receipt.place) * values.width + k}]; };
    for (int k = 0; k < values.width; ++k) values.store(row, k, given(k));
    const Vector<double> momentum = transposeTimes(receipt.turn, Vector<double>{given(1), given(2), given(3)});
    values.store(row, 1, momentum.x);
    values.store(row, 2, momentum.y);
    values.store(row, 3, momentum.z);
  }
};

KERNEL(BlankResiduals, lanes) {
  Fixed<Scalar> roles;
  Columns residual;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const auto isActive = roles[cell] > 0.0;
    for (int k = 0; k < residual.width; ++k)
      residual.store(cell, k, select(isActive, residual.load(cell, k), Real(0.0)));
  }
};

// A cell that is not solved keeps its diagonal block, whose size suits the sums of rows on coarser levels.
KERNEL(BlankMatrixRows, rows) {
  Grid grid;
  FaceEntries faceEntries;
  Fixed<Scalar> roles;

  KERNEL_FN void operator()(const Row& cell) const {
    if (roles[cell] > 0.0) return;
    const int size = faceEntries.matrix.size;
    grid.forEachSlot(cell, [&](const Row& slot) {
      const unsigned other = grid.slotNeighbour[slot].index;
      if (other == cell.index || int(other) >= grid.firstBoundaryRow) return;
      const BlockNumbers block = faceEntries.block(grid.slotFace.data[slot.index]);
      for (int k = 0; k < size * size; ++k) block[k] = 0.0f;
    });
  }
};

// A Krylov vector's rows, as a field that can be interpolated.
KERNEL(SpreadUnknowns, rows) {
  Indices rows;
  Singles vector;
  Columns field;

  KERNEL_FN void operator()(const Row& cell) const {
    const float* row = vector.data + Offset(rows[cell].index) * paddedSize(field.width);
    for (int k = 0; k < field.width; ++k) field.store(cell, k, row[k]);
  }
};

// The reverse, for the cells and for the ghosts, which have a vector of their own.
KERNEL(CollectUnknowns, rows) {
  Indices rows;
  int ownedCells;
  Columns field;
  Singles vector, ghosts;

  KERNEL_FN void operator()(const Row& cell) const {
    const int stride = paddedSize(field.width), ghost = int(cell.index) - ownedCells;
    float* row = ghost < 0 ? vector.data + Offset(rows[cell].index) * stride : ghosts.data + Offset(ghost) * stride;
    for (int k = 0; k < field.width; ++k) row[k] = float(field.load(cell, k));
  }
};

KERNEL(BlankUnknowns, rows) {
  Indices rows;
  Fixed<Scalar> roles;
  int size;
  Singles vector;

  KERNEL_FN void operator()(const Row& cell) const {
    if (roles[cell] > 0.0) return;
    for (int k = 0; k < size; ++k) vector.data[Offset(rows[cell].index) * paddedSize(size) + k] = 0.0f;
  }
};

}  // namespace zcfd
