// Three-vectors and 3 x 3 matrices of any number type.
#pragma once

#include "numbers/scalar.hpp"

namespace zcfd {

template <class Real>
struct Vector {
  Real x, y, z;
};

template <class Real>
KERNEL_FN Vector<Real> vectorOf(const Real& x, const Real& y, const Real& z) {
  return {x, y, z};
}

template <class Real, class From>
KERNEL_FN Vector<Real> as(const Vector<From>& a) {
  return {Real(a.x), Real(a.y), Real(a.z)};
}

template <class Real>
KERNEL_FN Vector<Real> zeroVector() {
  return {Real(0.0), Real(0.0), Real(0.0)};
}

template <class A, class B>
KERNEL_FN auto operator+(const Vector<A>& a, const Vector<B>& b) {
  return vectorOf(a.x + b.x, a.y + b.y, a.z + b.z);
}

template <class A, class B>
KERNEL_FN auto operator-(const Vector<A>& a, const Vector<B>& b) {
  return vectorOf(a.x - b.x, a.y - b.y, a.z - b.z);
}

template <class Real>
KERNEL_FN Vector<Real> operator-(const Vector<Real>& a) {
  return {-a.x, -a.y, -a.z};
}

template <class Factor, class Real>
KERNEL_FN auto operator*(const Factor& factor, const Vector<Real>& a) {
  return vectorOf(factor * a.x, factor * a.y, factor * a.z);
}

template <class A, class B>
KERNEL_FN auto dot(const Vector<A>& a, const Vector<B>& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

template <class A, class B>
KERNEL_FN auto cross(const Vector<A>& a, const Vector<B>& b) {
  return vectorOf(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

template <class Real>
KERNEL_FN Real squaredNorm(const Vector<Real>& a) {
  return dot(a, a);
}

template <class Condition, class Real>
KERNEL_FN Vector<Real> select(const Condition& condition, const Vector<Real>& a, const Vector<Real>& b) {
  return {select(condition, a.x, b.x), select(condition, a.y, b.y), select(condition, a.z, b.z)};
}

// What is left of `a` in the plane at right angles to a unit vector.
template <class Real, class Geometric>
KERNEL_FN Vector<Real> tangential(const Vector<Real>& a, const Vector<Geometric>& unitNormal) {
  return a - dot(a, unitNormal) * unitNormal;
}

// Held by columns, so that for a vector's gradient `x` is its derivative along x.
template <class Real>
struct Matrix {
  Vector<Real> x, y, z;
};

template <class Real, class Other>
KERNEL_FN Matrix<Real> outer(const Vector<Real>& a, const Vector<Other>& b) {
  return {b.x * a, b.y * a, b.z * a};
}

template <class Real>
KERNEL_FN Matrix<Real> operator+(const Matrix<Real>& a, const Matrix<Real>& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}

template <class Real, class Other>
KERNEL_FN Vector<Real> times(const Matrix<Real>& m, const Vector<Other>& a) {
  return a.x * m.x + a.y * m.y + a.z * m.z;
}

template <class Real, class Other>
KERNEL_FN Vector<Real> transposeTimes(const Matrix<Real>& m, const Vector<Other>& a) {
  return {dot(m.x, a), dot(m.y, a), dot(m.z, a)};
}

template <class Real>
KERNEL_FN Real trace(const Matrix<Real>& m) {
  return m.x.x + m.y.y + m.z.z;
}

// By Cramer's rule.
template <class Real>
KERNEL_FN Matrix<Real> transposedInverse(const Matrix<Real>& m) {
  const Real factor = 1.0 / dot(m.x, cross(m.y, m.z));
  return {factor * cross(m.y, m.z), factor * cross(m.z, m.x), factor * cross(m.x, m.y)};
}

}  // namespace zcfd
