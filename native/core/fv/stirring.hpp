// Synthetic turbulence on a far field, after Shur et al. (2014): Fourier modes that the stream carries through it, with
// von Karman's spectrum for each face's length scale.
#pragma once

#include "fv/patch.hpp"

namespace zcfd {

template <class Real>
struct Mode {
  // In turns: for each unit of length, and at the origin.
  Vector<Real> wave;
  Real phase;
  // A unit vector across the wave.
  Vector<Real> swing;
};

template <class Real>
struct Stirred {
  Vector<Real> position, meanVelocity;
  // A root of the Reynolds stress.
  Matrix<Real> amplitude;
  // Waves for each unit of length: at the spectrum's knee, and the most that the mesh carries.
  Real knee, cutOff;
};

KERNEL(StirStream, rows) {
  // How far the stream has carried the modes.
  Vector<double> drift;
  // Each three in a row have one wavelength, and swing along three axes, so that their sum is isotropic.
  Fixed<Mode> modes;
  int shells;
  Fixed<Stirred> faces;
  Fixed<Given> given;

  KERNEL_FN void operator()(const Row& item) const {
    const Stirred<double> face = faces[item];
    Vector<double> sum = zeroVector<double>();
    double energy = tiny;
    for (unsigned shell = 0; shell < unsigned(shells); ++shell) {
      // The shells are spaced evenly in the logarithm, which gives the fifth power.
      const double waves = sqrt(squaredNorm(modes[Row{3 * shell}].wave)), ratio = waves / face.knee;
      const double share = square(square(ratio)) * ratio *
                           exp(-(17.0 / 6.0) * log(1.0 + square(ratio)) - square(square(waves / face.cutOff)));
      energy += share;
      for (unsigned k = 3 * shell; k < 3 * shell + 3; ++k) {
        const Mode<double> mode = modes[Row{k}];
        sum = sum + (sqrt(share) * cosineOfTurns(dot(mode.wave, face.position - drift) + mode.phase)) * mode.swing;
      }
    }
    Given<double> row = given[item];
    row.stream.velocity = face.meanVelocity + sqrt(2.0 / energy) * times(face.amplitude, sum);
    given.store(item, row);
  }
};

}  // namespace zcfd
