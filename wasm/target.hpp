// Makes each kernel of the core a function over a range of rows, which the team calls block by block.
#pragma once

#define ZCFD_TILE_ROWS 2

#include "kernel/kernel.hpp"
#include "kernel/reduction.hpp"
#include "lanes.hpp"
#include "team.hpp"

namespace zcfd::loop {

// Arguments are copied, so that the compiler knows that no store changes them.
template <class Kernel>
__attribute__((flatten)) void rows(const void* arguments, unsigned begin, unsigned end, double*) {
  const Kernel kernel = *static_cast<const Kernel*>(arguments);
  for (unsigned row = begin; row < end; ++row) kernel(Row{row});
}

template <class Kernel>
constexpr BlockFunction chains = rows<Kernel>;

template <class Kernel>
void forEachTile(const Kernel kernel, unsigned begin, unsigned end) {
  for (unsigned tile = begin / tileRows; tile * tileRows < end; ++tile) {
    const unsigned first = tile * tileRows;
    kernel(Tile{tile, first < begin ? Tile::secondOnly : first + 1 < end ? Tile::both : Tile::firstOnly});
  }
}

template <class Kernel, class = void>
constexpr int formsOf = 0;
template <class Kernel>
constexpr int formsOf<Kernel, decltype(void(Kernel::forms))> = Kernel::forms;

// Each form is a function of its own, so that V8 gives it all the registers.
template <class Kernel, int form = formsOf<Kernel>>
__attribute__((flatten, noinline)) void lanes(const void* arguments, unsigned begin, unsigned end, double*) {
  const Kernel& kernel = *static_cast<const Kernel*>(arguments);
  if constexpr (form == 0)
    forEachTile(kernel, begin, end);
  else if (kernel.form() == form)
    forEachTile(kernel.inForm(form), begin, end);
  else
    lanes<Kernel, form - 1>(arguments, begin, end, nullptr);
}

template <class Kernel, class Operation, int width>
__attribute__((flatten)) void reduce(const void* arguments, unsigned begin, unsigned end, double* partial) {
  const Kernel kernel = *static_cast<const Kernel*>(arguments);
  Parts<double, width> total;
  UNROLL for (int k = 0; k < width; ++k) total.at[k] = Operation::identity();
  for (unsigned row = begin; row < end; ++row) {
    const auto term = reinterpret<Parts<double, width>>(kernel(Row{row}));
    UNROLL for (int k = 0; k < width; ++k) total.at[k] = Operation::join(total.at[k], term.at[k]);
  }
  UNROLL for (int k = 0; k < width; ++k) partial[k] = total.at[k];
}

}  // namespace zcfd::loop

// The export gives the function's place in the table, which is the same in every thread's instance.
#define EXPORT_KERNEL(Name, shape) \
  WASM_EXPORT(#Name) BlockFunction find##Name() { return loop::shape<Name>; }
#define EXPORT_REDUCTION(Name, operation, Record) \
  WASM_EXPORT(#Name) BlockFunction find##Name() { return loop::reduce<Name, reduction::operation, widthOf<Record>>; }
