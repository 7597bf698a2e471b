// From a state to the terms in which the passes of a residual read it.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

struct Conversion {
  IdealGas gas;
  Columns state;
  Field<Primitive> primitive;
  // Absent in inviscid flow.
  Field<Transport> transport;
  Columns eddies;
  // Whether the state's k may be negative. The model then sees its size, which diffuses it and makes it grow.
  int foldsEnergy;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto found = gas.primitive(state.record<Conserved>(cell));
    primitive.store(cell, found);
    if (transport.present()) transport.store(cell, gas.transport(found));
    for (int k = 0; k < eddies.width; ++k) eddies.store(cell, k, state.load(cell, flowWidth + k) / found.density);
    if (foldsEnergy) eddies.store(cell, 0, abs(eddies.load(cell, 0)) + 1e-30);
  }
};

}  // namespace zcfd
