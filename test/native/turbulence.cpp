// The turbulence models against the values and exact solutions of their publications, and the functions under them.
#include "physics/turbulence.hpp"

#include <cmath>

#include "checks.hpp"
#include "physics/subgrid.hpp"
#include "physics/viscousFlux.hpp"

using namespace zcfd;

double relative(double found, double expected) { return zcfd::abs(found / expected - 1.0); }

Matrix<double> shearOf(double rate) { return {{0.0, 0.0, 0.0}, {rate, 0.0, 0.0}, {0.0, 0.0, 0.0}}; }

Surroundings<double> moving(double viscosity, double distance, const Kinematics<double>& motion) {
  return {1.0, viscosity, distance, 0.0, motion, 0.0, 0.0, {}, 0.0, 0.0, 0.0, 0.0};
}

Surroundings<double> inShear(double viscosity, double distance, double rate) {
  return moving(viscosity, distance, kinematicsOf(shearOf(rate)));
}

const ShearStressTransport menter{0.09, 0.31, {0.0, 0.0}, Production::vorticity, 1, {}};

void checkWallLaw() {
  check("Spalding's law has its tabulated speeds", 1, [] {
    const double table[][2] = {{10.0, 8.48349}, {30.0, 13.06806}, {100.0, 16.59341}};
    double most = 0.0;
    for (const auto& row : table) most = worse(most, relative(wallLaw::speedFor(row[0] * row[1], 0.0), row[1]));
    return most;
  });
  check("the law is solved for any speed and roughness", 5000, [] {
    const double reynolds = std::exp(uniform(-13.0, 22.0)), roughness = std::exp(uniform(-10.0, 8.0));
    return zcfd::abs(wallLaw::mismatch(std::log(wallLaw::speedFor(reynolds, roughness)), reynolds, roughness));
  });
  check("a very rough wall has the atmosphere's law", 100, [] {
    const double lengths = std::exp(uniform(0.0, 6.0));
    return relative(wallLaw::speedFor(1e15, 30.0 / lengths), std::log(1.0 + lengths) / 0.41);
  });
}

void checkFunctions() {
  // Scaled so that the tolerance of the rest asks for 1e-14 here.
  check("exp, log, tanh and atan are the C library's", 2000, [] {
    const double x = uniform(-30.0, 30.0), positive = std::exp(10.0 * x);
    return 1e8 * worse(worse(relative(zcfd::exp(x), std::exp(x)), relative(zcfd::log(positive), std::log(positive))),
                       worse(zcfd::abs(zcfd::tanh(x) - std::tanh(x)), relative(zcfd::atan(x), std::atan(x))));
  });
  check("SA's functions have their tabulated values", 1, [] {
    double most = 0.0;
    for (const double error :
         {relative(sa::fv1(3.0), 0.07014609), relative(sa::fv1(20.0), 0.957177),
          relative(sa::fv2(5.0, sa::fv1(5.0)), -1.179376), relative(sa::fw(0.5), 0.3556034),
          relative(sa::fw(10.0), 2.005175), relative(sa::fn(-10.0), -0.9685039), relative(sa::chiFor(1.294234), 5.0)}) {
      most = worse(most, error);
    }
    return most;
  });
  check("any ratio of viscosities is inverted", 200, [] {
    const double ratio = std::exp(uniform(-40.0, 15.0)), chi = sa::chiFor(ratio);
    return relative(chi * sa::fv1(chi), ratio);
  });
}

// In wall units, with a friction velocity of 1.
void checkLogLayer() {
  check("SA's source balances its diffusion in the log layer", 50, [] {
    const double y = uniform(1e3, 1e4), viscosity = 1e-5;
    const auto closure =
        sa::close(sa::kappa * y, inShear(viscosity, y, 1.0 / (sa::kappa * y)), RotationCorrection::none);
    return relative(-closure.source.of[0], (1.0 + sa::cb2) * square(sa::kappa) / sa::sigma);
  });
  check("SST's sources balance its diffusion in the log layer", 50, [] {
    const double y = uniform(1e3, 1e4), kappa = 0.41, omega = 1.0 / (0.3 * kappa * y);
    // The viscosity only sets F1 to 1.
    const auto closure =
        menter.close<double>({1.0 / 0.3, omega}, inShear(1e3, y, 1.0 / (kappa * y)), RotationCorrection::none);
    return worse(worse(relative(closure.eddyViscosity, kappa * y), zcfd::abs(closure.source.of[0] * y)),
                 relative(-closure.source.of[1], 0.5 * kappa * omega / y));
  });
}

void checkCorrections() {
  const auto sources = [](const Surroundings<double>& at, RotationCorrection rotation) {
    return vectorOf(sa::close(0.5, at, rotation).source.of[0],
                    menter.close<double>({1.0, 9.0}, at, rotation).source.of[0],
                    menter.close<double>({1.0, 9.0}, at, rotation).source.of[1]);
  };
  for (const auto rotation : {RotationCorrection::simple, RotationCorrection::full}) {
    check("a rotation correction leaves plain shear alone", 20, [&] {
      const auto at = inShear(1e-3, uniform(1.0, 2.0), uniform(1.0, 2.0));
      return distance(sources(at, rotation), sources(at, RotationCorrection::none));
    });
  }
  check("in solid rotation SA-R turns production round, and SA-RC too", 1, [&] {
    const auto at = moving(1e-9, 1e9, kinematicsOf<double>({{0.0, 1.0, 0.0}, {-1.0, 0.0, 0.0}, {0.0, 0.0, 0.0}}));
    const double plain = sources(at, RotationCorrection::none).x;
    return worse(relative(sources(at, RotationCorrection::simple).x, -plain),
                 relative(sources(at, RotationCorrection::full).x, -plain));
  });
  // Spalart and Shur's r-tilde is positive, and production lower, where speed rises away from the centre of a bend.
  check("the axes of a circular shear flow turn with the flow", 1, [] {
    // u = r^2 round the z axis, at (1, 0): S_xy = 1/2, W_xy = -3/2, and the axes turn at the rate 1.
    const Matrix<double> slope{{0.0, 2.0, 0.0}, {-1.0, 0.0, 0.0}, {0.0, 0.0, 0.0}};
    const Matrix<double> rate{{-1.0, 0.0, 0.0}, {0.0, 1.0, 0.0}, {0.0, 0.0, 0.0}};
    return relative(axesTurning(slope, rate), 3.0);
  });
  check("QCR adds only normal stresses to plain shear, 0.6 of the shear stress each way", 1, [] {
    const auto added = [](const Vector<double>& normal) { return quadraticTraction(shearOf(2.0), 1.0, normal); };
    return worse(distance(added({1.0, 0.0, 0.0}), {-1.2, 0.0, 0.0}), distance(added({0.0, 1.0, 0.0}), {0.0, 1.2, 0.0}));
  });
  check("SST's sustaining terms hold a still stream at its ambient level", 1, [] {
    ShearStressTransport sustained = menter;
    sustained.ambient = {0.3, 7.0};
    return largest(map(sustained.close(sustained.ambient, inShear(1e-5, 10.0, 0.0), RotationCorrection::none).source,
                       [](double a) { return zcfd::abs(a); }));
  });
  check("SST's four productions differ as their formulas do", 1, [] {
    const auto at = moving(1e-5, 1e6, {3.0, 2.0, 0.5});
    const double dilatation = 2.0 / 3.0 * 0.5, expected[] = {0.4 - dilatation, 0.9, 0.9 - dilatation, 0.6 - dilatation};
    double most = 0.0;
    for (int form = 0; form < 4; ++form) {
      ShearStressTransport model = menter;
      model.production = Production(form);
      most = worse(most, zcfd::abs(model.close<double>({1.0, 10.0}, at, RotationCorrection::none).source.of[0] + 0.9 -
                                   expected[form]));
    }
    return most;
  });
}

void checkTransition() {
  check("the correlations of transition have their tabulated values", 1, [] {
    using namespace onset;
    double most = 0.0;
    for (const double error : {relative(lengthFactor(200.0), 32.13082), relative(lengthFactor(500.0), 2.96025),
                               relative(lengthFactor(800.0), 0.4388), relative(critical(200.0), 169.017),
                               relative(critical(1000.0), 662.2763), relative(critical(2000.0), 1344.23),
                               relative(reynolds(0.5, 0.0), 879.6744), relative(reynolds(1.0, 0.0), 584.3016),
                               relative(reynolds(3.3, 0.0), 168.7992)}) {
      most = worse(most, error);
    }
    return most;
  });
  // Scaled so that the tolerance of the rest asks for 0.1 % here.
  check("the onset agrees with the pressure gradient that it implies", 500, [] {
    const double tu = uniform(0.03, 3.0), lambda = uniform(-0.1, 0.1);
    const double change = lambda > 0.0 ? 0.275 * (1.0 - std::exp(-35.0 * lambda)) * std::exp(-2.0 * tu)
                                       : (12.986 * lambda + 123.66 * square(lambda) + 405.689 * std::pow(lambda, 3)) *
                                             std::exp(-std::pow(tu / 1.5, 1.5));
    const double expected = onset::reynolds(tu, 0.0) * (1.0 + change);
    return 1e-3 * relative(onset::reynolds(tu, lambda / square(expected)), expected);
  });
}

void checkResolving() {
  check("WALE has no viscosity in pure shear along any direction", 100, [] {
    const Vector<double> across = anyVector(1.0);
    return waleRate(outer(cross(across, anyVector(1.0)), across));
  });
  check("in solid rotation at a rate of 1, WALE's is the fourth root of 2/3", 1, [] {
    return relative(waleRate<double>({{0.0, 1.0, 0.0}, {-1.0, 0.0, 0.0}, {0.0, 0.0, 0.0}}), std::pow(2.0 / 3.0, 0.25));
  });
  const auto lengthOf = [](HybridKind kind, double distance, double eddyViscosity) {
    auto at = inShear(1e-12, distance, 1.0 / (0.41 * distance));
    at.sizes = {1.0, 1.0, 1.0};
    const Hybrid hybrid{kind, 0.65, 0.65, 8.0, 3.0, 0.15, 1.63, 3.55, 1};
    return hybrid.length(distance, 0.65, 1.0, eddyViscosity, at).length;
  };
  check("a log layer is shielded from all but DES, and a free eddy from none", 20, [&] {
    const double y = uniform(8.0, 50.0);
    double most = relative(lengthOf(HybridKind::des, y, 0.41 * y), 0.65);
    for (const auto kind : {HybridKind::ddes, HybridKind::iddes})
      most = worse(most, worse(relative(lengthOf(kind, y, 0.41 * y), y), relative(lengthOf(kind, y, 1e-9), 0.65)));
    return most;
  });
  check("the sensors keep upwinding in a log layer or a compression, and not in a free eddy", 1, [] {
    const UpwindSensor fd{Sensor::fd, 1.0}, nts{Sensor::nts, 1.0};
    const Kinematics<double> eddy{100.0, 100.0, 0.0}, squeezed{100.0, 0.0, -100.0};
    double most = relative(fd(eddy, square(0.41) * 100.0, 1.0, 0.01, 0.0), 1.0);
    for (const auto& sensor : {fd, nts})
      most = worse(most,
                   worse(sensor(eddy, 1e-3, 10.0, 0.01, 1.0), relative(sensor(squeezed, 1e-3, 10.0, 0.01, 1.0), 1.0)));
    return most;
  });
}

int main() {
  checkTransition();
  checkResolving();
  checkWallLaw();
  checkFunctions();
  checkLogLayer();
  checkCorrections();
}
