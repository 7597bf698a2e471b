// Makes each kernel of the core a CUDA or HIP kernel: one thread a row, one warp a tile.
//
// No thread waits for another, so nothing depends on the width of a warp, and the stand-in can run threads in any
// order.
#pragma once

#include "entries.hpp"
#include "runtime.hpp"

#define ZCFD_TILE_ROWS 32
#define ZCFD_BLOCK_TILE 32

#include "kernel/kernel.hpp"
#include "kernel/reduction.hpp"

namespace zcfd::gpu {

static_assert(tileRows == warpThreads);

__device__ inline unsigned threadNumber() { return blockIdx.x * blockThreads + threadIdx.x; }

// Blocks start at a whole tile, so that a warp reads one.
__device__ inline unsigned threadRow(const Span& span) { return span.begin - span.begin % tileRows + threadNumber(); }

template <class Kernel>
__global__ void __launch_bounds__(blockThreads) run(const Launch<Kernel> launch) {
  const unsigned row = threadRow(launch.span);
  if (row >= launch.span.begin && row < launch.span.end) launch.arguments(Row{row});
}

template <class Kernel, class Operation, int width>
__global__ void __launch_bounds__(blockThreads) reduce(const Launch<Kernel> launch) {
  const Span span = launch.span;
  if (threadNumber() >= span.threads) return;
  Parts<double, width> own;
  UNROLL for (int k = 0; k < width; ++k) own.at[k] = Operation::identity();
  for (unsigned row = threadRow(span); row < span.end; row += span.threads) {
    if (row < span.begin) continue;
    const auto term = reinterpret<Parts<double, width>>(launch.arguments(Row{row}));
    UNROLL for (int k = 0; k < width; ++k) own.at[k] = Operation::join(own.at[k], term.at[k]);
  }
  UNROLL for (int k = 0; k < width; ++k) span.partials[threadNumber() * width + k] = own.at[k];
}

// `Kernel` gives each reduction a copy of its own, since translation units do not share device code.
template <class Kernel, class Operation>
__global__ void join(const Launch<Join> launch) {
  const unsigned place = threadNumber(), places = launch.span.end;
  if (place >= places) return;
  double total = Operation::identity();
  for (unsigned term = place; term < launch.arguments.count; term += places) {
    total = Operation::join(total, launch.arguments.terms[term]);
  }
  launch.span.partials[place] = total;
}

}  // namespace zcfd::gpu

// hipcc compiles no kernel of which only the address is taken, so each is instantiated by name.
#define EXPORT_KERNEL(Name, shape)                                  \
  template __global__ void gpu::run<Name>(const gpu::Launch<Name>); \
  const gpu::Registration registered##Name({#Name, gpu::handleOf(gpu::run<Name>, #Name), sizeof(Name), 0, nullptr});

#define EXPORT_REDUCTION(Name, operation, Record)                                                             \
  template __global__ void gpu::reduce<Name, reduction::operation, widthOf<Record>>(const gpu::Launch<Name>); \
  template __global__ void gpu::join<Name, reduction::operation>(const gpu::Launch<gpu::Join>);               \
  const gpu::Registration registered##Name(                                                                   \
      {#Name, gpu::handleOf(gpu::reduce<Name, reduction::operation, widthOf<Record>>, #Name), sizeof(Name),   \
       widthOf<Record>, gpu::handleOf(gpu::join<Name, reduction::operation>, "Join")});
