// A wall to which the fluid sticks, as the cell beside it sees it. The normal points out of the fluid.
#pragma once

#include "physics/viscousFlux.hpp"
#include "physics/wallLaw.hpp"

namespace zcfd {

struct Wall {
  // Its own, and that which it would have at the cell's centre. Turning as one with it strains nothing.
  Vector<double> velocity, carried;
  // Zero where it is adiabatic.
  double temperature;
  Vector<double> normal;
  double inverseDistance;

  template <class Real>
  KERNEL_FN Vector<Real> slip(const Primitive<Real>& cell) const {
    return cell.velocity - carried;
  }

  // For gradients: what a straight line through the cell's centre, at the slope there, gives on the wall.
  template <class Real>
  KERNEL_FN Primitive<Real> value(const Primitive<Real>& cell, const WallLayer<Real>& layer) const {
    const Real kept = 1.0 - layer.slopeFactor;
    const Real density = temperature > 0.0
                             ? cell.pressure / (temperature + kept * (cell.pressure / cell.density - temperature))
                             : cell.density;
    return {density, kept * tangential(slip(cell), normal) + velocity, cell.pressure};
  }

  // The temperature that the cell's gas would reach on an adiabatic wall (Crocco and Busemann's relation).
  template <class Real>
  KERNEL_FN Real recovery(const Primitive<Real>& cell, const WallLayer<Real>& layer, const IdealGas& gas) const {
    return cell.pressure / cell.density +
           (0.5 / gas.conduction) * (layer.stressFactor / layer.heatFactor) * squaredNorm(slip(cell));
  }

  // Into the wall.
  template <class Real>
  KERNEL_FN Real heatFlux(const Primitive<Real>& cell, const Real& viscosity, const WallLayer<Real>& layer,
                          const IdealGas& gas) const {
    if (!(temperature > 0.0)) return Real(0.0);
    return (gas.conduction * inverseDistance) * viscosity * layer.heatFactor *
           (recovery(cell, layer, gas) - temperature);
  }

  template <class Real>
  KERNEL_FN Conserved<Real> viscousFlux(const Primitive<Real>& cell, const Real& viscosity,
                                        const WallLayer<Real>& layer, const IdealGas& gas) const {
    const Vector<Real> relative = slip(cell) + (layer.stressFactor - 1.0) * tangential(slip(cell), normal);
    const Vector<Real> force = traction(outer(inverseDistance * relative, normal), viscosity, normal);
    return {Real(0.0), force, dot(force, velocity) + heatFlux(cell, viscosity, layer, gas)};
  }
};

}  // namespace zcfd
