#pragma once

#define WASM_EXPORT(name) extern "C" __attribute__((export_name(name)))

namespace zcfd {

// Runs a kernel over the rows [begin, end). A reduction writes its partial result.
using BlockFunction = void (*)(const void* arguments, unsigned begin, unsigned end, double* partial);

}  // namespace zcfd
