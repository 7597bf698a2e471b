#include "runtime.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <list>
#include <memory>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

#include "threads.hpp"

namespace zcfd::emulated {

// It says what went wrong, if anything did.
using Task = std::function<std::string()>;

struct Graph {
  std::vector<Task> tasks;
};

struct Stream {
  std::vector<Task> queue;
  std::unique_ptr<Graph> capture;
};

namespace {

double setting(const char* variable, double otherwise) {
  const char* text = std::getenv(variable);
  return text && *text ? std::atof(text) : otherwise;
}

size_t capacity() { return size_t(setting("ZCFD_EMULATED_MEMORY", 4.0) * (1 << 30)); }

// As CUDA reads its variable: the list ends at the first entry that names no card.
std::vector<int> visibleCards() {
  const int count = int(setting("ZCFD_EMULATED_GPUS", 8));
  const char* chosen = std::getenv("CUDA_VISIBLE_DEVICES");
  std::vector<int> cards;
  std::istringstream list(chosen ? chosen : "");
  for (int card = 0; (!chosen || list >> card) && card >= 0 && card < count; ++card, list.ignore())
    cards.push_back(card);
  return cards;
}

struct Card {
  Memory memory{capacity()};
  std::minstd_rand random;
  std::unique_ptr<Census> census;
  // As on a GPU, a kernel's fault fails everything after it.
  std::string fault;
  int streams = 0;
};

thread_local std::unique_ptr<Card> card;
thread_local std::string lastMisuse;

Error_t misuse(std::string what) {
  lastMisuse = std::move(what);
  return ErrorMisuse;
}

Error_t enqueue(Stream_t stream, Task task) {
  if (!card->fault.empty()) return misuse(card->fault);
  (stream->capture ? stream->capture->tasks : stream->queue).push_back(std::move(task));
  return Success;
}

// Its source must stay as it is until it has run.
Task copyingUp(void* to, const void* from, size_t bytes) {
  return [=, asQueued = std::string(static_cast<const char*>(from), bytes)]() -> std::string {
    if (std::memcmp(from, asQueued.data(), bytes) != 0) return "an upload's source changed before a synchronisation";
    std::memcpy(to, from, bytes);
    return {};
  };
}

// Until it has run, its destination holds nothing of use.
Task copyingDown(void* to, const void* from, size_t bytes) {
  std::memset(to, poison, bytes);
  return [=] { return std::memcpy(to, from, bytes), std::string(); };
}

}  // namespace

const Function* keep(const Function& function) {
  static std::list<Function> all;
  return &all.emplace_back(function);
}

const char* GetErrorString(Error_t error) {
  const char* const texts[] = {"no error", "out of memory", "no device", "no driver", lastMisuse.c_str()};
  return texts[error];
}

Error_t GetLastError() { return Success; }

Error_t GetDeviceCount(int* count) {
  *count = int(visibleCards().size());
  return *count > 0 ? Success : ErrorNoDevice;
}

Error_t GetDeviceProperties(DeviceProp* properties, int) {
  *properties = {"host stand-in", capacity(), 0, 0, 100, 2048};
  return Success;
}

Error_t DeviceGetPCIBusId(char* text, int length, int ordinal) {
  std::snprintf(text, length, "slot %d", visibleCards().at(ordinal));
  return Success;
}

Error_t SetDevice(int ordinal) {
  if (ordinal < 0 || size_t(ordinal) >= visibleCards().size()) return misuse("there is no such device");
  if (card) return Success;
  card = std::make_unique<Card>();
  if (std::getenv("ZCFD_EMULATED_CENSUS")) card->census = std::make_unique<Census>();
  return Success;
}

Error_t MemGetInfo(size_t* free, size_t* total) {
  *free = card->memory.freeBytes();
  *total = capacity();
  return Success;
}

Error_t Malloc(void** memory, size_t bytes) {
  *memory = card->memory.allocate(bytes);
  return *memory ? Success : ErrorMemoryAllocation;
}

Error_t Free(void* memory) { return card->memory.release(memory) ? Success : misuse("that was not allocated"); }

Error_t MallocHost(void** memory, size_t bytes) {
  *memory = std::malloc(bytes);
  return *memory ? Success : ErrorMemoryAllocation;
}

Error_t FreeHost(void* memory) { return std::free(memory), Success; }

Error_t StreamCreateWithFlags(Stream_t* stream, unsigned) {
  ++card->streams;
  *stream = new Stream;
  return Success;
}

// The card goes with its last stream.
Error_t StreamDestroy(Stream_t stream) {
  delete stream;
  if (--card->streams > 0) return Success;
  if (card->census) card->census->write(std::getenv("ZCFD_EMULATED_CENSUS"));
  card.reset();
  return Success;
}

Error_t StreamSynchronize(Stream_t stream) {
  if (stream->capture) return misuse("a stream cannot be waited for while it is recorded");
  for (const Task& task : std::exchange(stream->queue, {})) {
    if (card->fault.empty()) card->fault = task();
  }
  return card->fault.empty() ? Success : misuse(card->fault);
}

Error_t MemsetAsync(void* to, int value, size_t bytes, Stream_t stream) {
  if (!card->memory.withinOneAllocation(to, bytes)) return misuse("that is a host pointer, or outside every array");
  return enqueue(stream, [=] { return std::memset(to, value, bytes), std::string(); });
}

Error_t MemcpyAsync(void* to, const void* from, size_t bytes, MemcpyKind kind, Stream_t stream) {
  const bool up = kind == MemcpyHostToDevice;
  if (!card->memory.withinOneAllocation(up ? to : from, bytes))
    return misuse("the device's end of a copy is a host pointer, or outside every array");
  if (card->memory.contains(up ? from : to)) return misuse("the host's end of a copy is a device pointer");
  if (stream->capture) return misuse("a recorded copy would be replayed from memory that has been used again");
  return enqueue(stream, up ? copyingUp(to, from, bytes) : copyingDown(to, from, bytes));
}

Error_t LaunchKernel(const void* handle, dim3 blocks, dim3 threads, void** parameters, size_t, Stream_t stream) {
  const auto* function = static_cast<const Function*>(handle);
  if (blocks.x == 0 || threads.x == 0 || threads.x > 1024 || function->parameterBytes > mostParameterBytes)
    return misuse("no GPU takes a launch of this shape");
  const char* parameter = static_cast<const char*>(parameters[0]);
  return enqueue(stream,
                 [grid = Grid{function, blocks.x, threads.x, {parameter, parameter + function->parameterBytes}}] {
                   if (card->census) card->census->endLaunch(grid.function->name);
                   return runGrid(grid, card->memory, card->random, card->census.get());
                 });
}

Error_t StreamBeginCapture(Stream_t stream, unsigned) {
  if (stream->capture) return misuse("the stream is being recorded already");
  stream->capture = std::make_unique<Graph>();
  return Success;
}

Error_t StreamEndCapture(Stream_t stream, Graph_t* graph) {
  *graph = stream->capture.release();
  return *graph ? Success : misuse("the stream is not being recorded");
}

Error_t GraphInstantiateWithFlags(GraphExec_t* executable, Graph_t graph, unsigned long long) {
  *executable = new Graph(*graph);
  return Success;
}

Error_t GraphLaunch(GraphExec_t executable, Stream_t stream) {
  if (stream->capture) return misuse("a recording cannot be replayed into another");
  for (const Task& task : executable->tasks) {
    if (const Error_t error = enqueue(stream, task)) return error;
  }
  return Success;
}

Error_t GraphDestroy(Graph_t graph) { return delete graph, Success; }
Error_t GraphExecDestroy(GraphExec_t executable) { return GraphDestroy(executable); }

}  // namespace zcfd::emulated
