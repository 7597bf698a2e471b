// How kernels are declared. The build reads these declarations (scripts/kernels) and generates each target's entry
// points and the TypeScript types, then checks the layout that it inferred against the compiler's.
//
// A kernel's arguments are the members before the first blank line. Its body is `operator()`, a function of one place.
// It may read anywhere, but writes only what belongs to that place.
//
// Branches that are never taken still cost the CPU's compiler registers. So a hot `lanes` kernel may have some `forms`
// for its usual settings: `form()` says which one fits, from 1, and `inForm(form)` is a copy with those settings made
// constants. A form gives the same bits as the general body.
//
// V8 spills nearly every value of a long body. So such a kernel may be cut into `stages`: `stage<k>(place, work)`
// passes its results on in a `Work<Real>`. The CPU takes a few rows through one stage before the next, and a GPU takes
// one row through them all, with `inStages`.
#pragma once

#include "kernel/field.hpp"

// `shape` is `lanes` for a body that takes several rows at once on the CPU, and `rows` for one that branches.
// With `chains`, each place is a long task, and the CPU's threads take them one at a time.
#define KERNEL(Name, shape) struct Name

// The body returns a `Record`; `operation` (sum, minimum or maximum) joins them in an order fixed by the range.
#define REDUCTION(Name, operation, Record) struct Name

namespace zcfd {

template <int first = 0, class Kernel, class At, class Work>
KERNEL_FN void inStages(const Kernel& kernel, const At& at, Work& work) {
  kernel.template stage<first>(at, work);
  if constexpr (first + 1 < Kernel::stages) inStages<first + 1>(kernel, at, work);
}

}  // namespace zcfd
