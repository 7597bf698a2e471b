// Properties that every inviscid flux must have.
#include "checks.hpp"
#include "physics/inviscidFlux.hpp"

using namespace zcfd;

Conserved<double> exactFlux(const Primitive<double>& state, const Vector<double>& normal) {
  const double mass = state.density * dot(state.velocity, normal);
  const double enthalpy = 3.5 * state.pressure / state.density + 0.5 * squaredNorm(state.velocity);
  return {mass, mass * state.velocity + state.pressure * normal, mass * enthalpy};
}

Primitive<double> moved(Primitive<double> state, const Vector<double>& by) {
  state.velocity = state.velocity + by;
  return state;
}

void checkAll(const std::string& name, const InviscidFlux& flux) {
  check(name + " of equal states is the exact flux", 200, [&] {
    const auto state = anyState(2.0);
    const auto normal = anyDirection();
    return distance(flux(state, state, {normal, 0.0}, air), exactFlux(state, normal));
  });
  check(name + " is the same seen from either side", 200, [&] {
    const auto left = anyState(2.0), right = anyState(2.0);
    const auto normal = anyDirection();
    return distance(flux(left, right, {normal, 0.0}, air), -1.0 * flux(right, left, {-normal, 0.0}, air));
  });
  check(name + " through a moving face is that seen from the face", 200, [&] {
    const auto left = anyState(2.0), right = anyState(2.0);
    const auto normal = anyDirection(), frame = anyVector(1.0);
    const auto still = flux(left, right, {normal, 0.0}, air);
    const Conserved<double> expected{still.mass, still.momentum + still.mass * frame,
                                     still.energy + dot(still.momentum, frame) + 0.5 * still.mass * squaredNorm(frame)};
    return distance(flux(moved(left, frame), moved(right, frame), {normal, dot(frame, normal)}, air), expected);
  });
  if (flux.scheme == FluxScheme::rusanov) return;

  check(name + " takes supersonic flow from upstream", 200, [&] {
    const auto normal = anyDirection();
    const auto left = moved(anyState(0.3), 5.0 * normal), right = moved(anyState(0.3), 5.0 * normal);
    return distance(flux(left, right, {normal, 0.0}, air), exactFlux(left, normal));
  });
  check(name + " keeps a standing shear layer", 200, [&] {
    const auto normal = anyDirection();
    const Primitive<double> left{uniform(0.5, 2.0), tangential(anyVector(1.0), normal), 1.0};
    const Primitive<double> right{uniform(0.5, 2.0), tangential(anyVector(1.0), normal), 1.0};
    return distance(flux(left, right, {normal, 0.0}, air), {0.0, normal, 0.0});
  });
  // A normal shock at Mach 2, from the Rankine-Hugoniot relations.
  const Vector<double> x{1.0, 0.0, 0.0};
  const Primitive<double> ahead{1.0, 2.0 * zcfd::sqrt(1.4) * x, 1.0}, behind{8.0 / 3.0, 0.375 * ahead.velocity, 4.5};
  check(name + " keeps a standing shock", 1, [&] {
    return distance(flux(ahead, behind, {x, 0.0}, air), exactFlux(ahead, x));
  });
  check(name + " breaks up an expansion shock", 1, [&] {
    return distance(flux(behind, ahead, {x, 0.0}, air), exactFlux(ahead, x)) > 0.1 ? 0.0 : 1.0;
  });
}

void checkPreconditioned(const std::string& name, FluxScheme scheme) {
  const InviscidFlux slowed{scheme, 0.0, {0.1}}, unslowed{scheme, 0.0, {10.0}}, plain{scheme, 0.0, {}};
  check(name + ", preconditioned, is consistent and the same from either side", 200, [&] {
    const auto left = anyState(0.3), right = anyState(0.3);
    const auto normal = anyDirection();
    return worse(distance(slowed(left, left, {normal, 0.0}, air), exactFlux(left, normal)),
                 distance(slowed(left, right, {normal, 0.0}, air), -1.0 * slowed(right, left, {-normal, 0.0}, air)));
  });
  check(name + " is unchanged where preconditioning leaves sound its speed", 200, [&] {
    const auto left = anyState(2.0), right = anyState(2.0);
    const Face<double> face{anyDirection(), 0.0};
    return distance(unslowed(left, right, face, air), plain(left, right, face, air));
  });
}

int main() {
  checkAll("HLLC", {FluxScheme::hllc, 0.0, {}});
  checkAll("Roe", {FluxScheme::roe, 0.0, {}});
  checkAll("Rusanov", {FluxScheme::rusanov, 0.0, {}});
  checkPreconditioned("HLLC", FluxScheme::hllc);
  checkPreconditioned("Roe", FluxScheme::roe);
  checkPreconditioned("Rusanov", FluxScheme::rusanov);
  check("preconditioning's two forms are each other's inverse", 200, [] {
    const LowMach lowMach{0.1};
    const auto state = anyState(0.2), change = anyState(1.0);
    const auto plain = map(air.conserved(zip(state, change, [](double a, double b) { return Dual<double>(a, b); })),
                           [](Dual<double> a) { return a.slope; });
    return distance(lowMach.slowed(plain + change.pressure * lowMach.compliance(state, air), state, air), plain);
  });
}
