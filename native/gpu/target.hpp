// Makes each kernel of the core a CUDA or HIP kernel: one thread a row, one warp a tile.
#pragma once

#define ZCFD_TILE_ROWS 32

#include "kernel/kernel.hpp"
#include "kernel/reduction.hpp"

namespace zcfd::gpu {

constexpr unsigned blockThreads = 128;

// Blocks start at a whole tile, so that a warp reads one.
__device__ inline unsigned threadRow(unsigned begin) {
  return begin - begin % tileRows + blockIdx.x * blockThreads + threadIdx.x;
}

template <class Kernel>
__global__ void run(const Kernel kernel, unsigned begin, unsigned end) {
  const unsigned row = threadRow(begin);
  if (row >= begin && row < end) kernel(Row{row});
}

// Each block leaves one partial result, joined pairwise in a fixed order.
template <class Kernel, class Operation, int width>
__global__ void reduce(const Kernel kernel, unsigned begin, unsigned end, double* partials) {
  __shared__ double terms[width][blockThreads];
  const unsigned row = threadRow(begin);
  Parts<double, width> own;
  for (int k = 0; k < width; ++k) own.at[k] = Operation::identity();
  if (row >= begin && row < end) own = reinterpret<Parts<double, width>>(kernel(Row{row}));
  for (int k = 0; k < width; ++k) terms[k][threadIdx.x] = own.at[k];
  for (unsigned half = blockThreads / 2; half > 0; half /= 2) {
    __syncthreads();
    if (threadIdx.x >= half) continue;
    for (int k = 0; k < width; ++k) {
      terms[k][threadIdx.x] = Operation::join(terms[k][threadIdx.x], terms[k][threadIdx.x + half]);
    }
  }
  if (threadIdx.x > 0) return;
  for (int k = 0; k < width; ++k) partials[blockIdx.x * width + k] = terms[k][0];
}

}  // namespace zcfd::gpu

#define EXPORT_KERNEL(Name, shape) template __global__ void gpu::run<Name>(const Name, unsigned, unsigned);
#define EXPORT_REDUCTION(Name, operation, Record)                                                                   \
  template __global__ void gpu::reduce<Name, reduction::operation, widthOf<Record>>(const Name, unsigned, unsigned, \
                                                                                    double*);
