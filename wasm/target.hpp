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

KERNEL_FN Tile tileOf(unsigned tile, unsigned begin, unsigned end) {
  const unsigned first = tile * tileRows;
  return {tile, first < begin ? Tile::secondOnly : first + 1 < end ? Tile::both : Tile::firstOnly};
}

template <class Kernel, class = void>
constexpr int formsOf = 0;
template <class Kernel>
constexpr int formsOf<Kernel, decltype(void(Kernel::forms))> = Kernel::forms;

template <class Kernel, class = void>
constexpr int stagesOf = 0;
template <class Kernel>
constexpr int stagesOf<Kernel, decltype(void(Kernel::stages))> = Kernel::stages;

template <int form, class Kernel>
KERNEL_FN Kernel copyInForm(const Kernel& kernel) {
  if constexpr (form == 0)
    return kernel;
  else
    return kernel.inForm(form);
}

// Each form and stage is a function of its own, so that V8 gives it all the registers.
template <int form, class Kernel>
__attribute__((flatten, noinline)) void forEachTile(const Kernel& given, unsigned begin, unsigned end) {
  const Kernel kernel = copyInForm<form>(given);
  for (unsigned tile = begin / tileRows; tile * tileRows < end; ++tile) kernel(tileOf(tile, begin, end));
}

template <int form, int stage, class Kernel, class Work>
__attribute__((flatten, noinline)) void takeStage(const Kernel& given, unsigned begin, unsigned end, Work* work) {
  const Kernel kernel = copyInForm<form>(given);
  for (unsigned tile = begin / tileRows; tile * tileRows < end; ++tile)
    kernel.template stage<stage>(tileOf(tile, begin, end), *work++);
}

// The work of so many tiles stays in the nearest cache.
constexpr unsigned tilesAtOnce = 32;

template <int form, int stage = 0, class Kernel, class Work>
void takeStages(const Kernel& kernel, unsigned begin, unsigned end, Work* work) {
  takeStage<form, stage>(kernel, begin, end, work);
  if constexpr (stage + 1 < Kernel::stages) takeStages<form, stage + 1>(kernel, begin, end, work);
}

template <class Kernel, int form = formsOf<Kernel>>
void lanes(const void* arguments, unsigned begin, unsigned end, double*) {
  const Kernel& kernel = *static_cast<const Kernel*>(arguments);
  if constexpr (form > 0) {
    if (kernel.form() != form) return lanes<Kernel, form - 1>(arguments, begin, end, nullptr);
  }
  if constexpr (stagesOf<Kernel> == 0) {
    forEachTile<form>(kernel, begin, end);
  } else {
    typename Kernel::template Work<Pack> work[tilesAtOnce];
    for (unsigned from = begin, to; from < end; from = to) {
      to = (from / tileRows + tilesAtOnce) * tileRows;
      takeStages<form>(kernel, from, to < end ? to : end, work);
    }
  }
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
