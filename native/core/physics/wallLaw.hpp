// Spalding's (1961) law of the wall, which holds at any y+. Roughness moves a wall up the smooth profile, as Rotta
// (1962) proposed, so that a very rough one has the atmosphere's law, ln((y + z0) / z0) / kappa.
#pragma once

#include "numbers/elementary.hpp"
#include "physics/gas.hpp"

namespace zcfd {

// What lies between a wall and the first cell's centre.
template <class Real>
struct WallLayer {
  // The stress, the conduction, and the velocity's slope at the centre, each over what a linear profile would give.
  Real stressFactor, heatFactor, slopeFactor;
  Real frictionVelocity;
  // Of the stress at the centre.
  Real viscousShare;
  // The height on a smooth wall's profile at which this one stands.
  Real offset;
};

template <class Real>
KERNEL_FN WallLayer<Real> resolvedLayer() {
  return {Real(1.0), Real(1.0), Real(1.0), Real(0.0), Real(1.0), Real(0.0)};
}

namespace wallLaw {

constexpr double kappa = 0.41, logConstant = 9.8;
// A sand grain's height over its roughness length.
constexpr double grainsPerLength = 30.0;

// y+ at a given u+.
template <class Real>
KERNEL_FN Real height(const Real& speed) {
  const Real x = kappa * speed;
  return speed + (1.0 / logConstant) * (exp(x) - (1.0 + x * (1.0 + x * (0.5 + x * (1.0 / 6.0)))));
}

template <class Real>
KERNEL_FN Real heightSlope(const Real& speed) {
  const Real x = kappa * speed;
  return 1.0 + (kappa / logConstant) * (exp(x) - (1.0 + x * (1.0 + 0.5 * x)));
}

// The fall of u+ at a given ks+, by Cebeci and Bradshaw's (1977) fit to Nikuradse's measurements.
template <class Real>
KERNEL_FN Real shift(const Real& grain) {
  constexpr double smooth = 2.25, rough = 90.0;
  if (grain < smooth) return Real(0.0);
  const Real part = min(grain, Real(rough));
  const Real loss = log((part - smooth) * (1.0 / (rough - smooth)) + (logConstant / grainsPerLength) * grain);
  return max((1.0 / kappa) * loss * acuteSine(0.4258 * (log(part) - 0.811)), Real(0.0));
}

// Zero at the logarithm of the right u+. `reynolds` is u+ times y+, and `roughness` is ks over y.
template <class Real>
KERNEL_FN Real mismatch(const Real& logSpeed, const Real& reynolds, double roughness) {
  const Real speed = exp(logSpeed), wanted = reynolds / speed, fall = shift(roughness * wanted);
  return log((height(speed + fall) - height(fall)) / wanted);
}

// Newton's method falls to it from above. The last step is taken on `Real`, and so carries any derivative.
template <class Real>
KERNEL_FN Real speedFor(const Real& reynolds, double roughness) {
  const double known = valueOf(reynolds);
  double root = 0.5 * log(min(known, square(log(1.0 + logConstant * known) / kappa)));
  Dual<double> miss;
  NO_UNROLL for (int step = 0; step < 40; ++step) {
    miss = mismatch(Dual<double>(root, 1.0), Dual<double>(known), roughness);
    if (!(abs(miss.value) > 1e-8)) break;
    root -= max(min(miss.value / max(miss.slope, 0.5), 1.0), -0.5);
  }
  return exp(root - mismatch(Real(root), reynolds, roughness) / miss.slope);
}

// T+ over u+ and the turbulent Prandtl number. It runs from the sublayer's to that of Jayatilleke's (1969) log law.
template <class Real>
KERNEL_FN Real thermalResistance(const Real& speed, double prandtlRatio) {
  const double excess = prandtlRatio - 1.0;
  const double growth = abs(excess) < 1e-6 ? 0.75 : (pow(prandtlRatio, 0.75) - 1.0) / excess;
  const double sublayer = 9.24 * growth * (1.0 + 0.28 * exp(-0.007 * prandtlRatio));
  return 1.0 + (excess * sublayer) * tanh((1.0 / sublayer) * speed) / speed;
}

// `slip` is the speed along the wall at `distance` from it, and `grain` the height of its roughness.
template <class Real>
KERNEL_FN WallLayer<Real> layer(const Real& slip, const Real& kinematicViscosity, double distance, double grain,
                                const IdealGas& gas) {
  // The floor is far inside the sublayer, and keeps the logarithms finite in a fluid at rest.
  const Real reynolds = slip * distance / kinematicViscosity + 1e-6;
  const Real speed = speedFor(reynolds, grain / distance), units = reynolds / speed;
  const Real fall = shift((grain / distance) * units), share = 1.0 / heightSlope(speed + fall);
  const Real stress = units / speed;
  const double prandtlRatio = gas.eddyConduction / gas.conduction;
  return {stress,         stress * prandtlRatio / thermalResistance(speed, prandtlRatio),
          stress * share, units * kinematicViscosity / distance,
          share,          distance * height(fall) / units};
}

}  // namespace wallLaw
}  // namespace zcfd
