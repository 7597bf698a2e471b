// Node-API over the little of MPI that ts/parallel/mpiRanks.ts needs. One thread makes all the calls, and none waits
// for long, so that a rank can always be stopped.
#include <dlfcn.h>
#include <mpi.h>
#include <node_api.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <list>
#include <string>
#include <thread>
#include <vector>

namespace {

constexpr int dataTag = 0, alarmTag = 1;
// MPI counts in 32 bits.
constexpr size_t mostBytes = size_t(1) << 30;

std::vector<MPI_Request> sends, receives;
// Never freed, since nothing waits for them to arrive.
std::list<std::vector<char>> alarms;

// A call's arguments, and its results.
class Call {
 public:
  Call(napi_env env, napi_callback_info info) : env_(env) {
    size_t count = 3;
    napi_get_cb_info(env, info, &count, arguments_, nullptr, nullptr);
  }

  int integer(int place) const {
    int value = 0;
    napi_get_value_int32(env_, arguments_[place], &value);
    return value;
  }

  // Of a Uint8Array, or else of an address and a length.
  char* bytes(int place, size_t& length) const {
    int64_t address = 0, count = 0;
    if (napi_get_value_int64(env_, arguments_[place], &address) == napi_ok) {
      napi_get_value_int64(env_, arguments_[place + 1], &count);
      length = size_t(count);
      return reinterpret_cast<char*>(address);
    }
    void* data = nullptr;
    napi_get_typedarray_info(env_, arguments_[place], nullptr, &length, &data, nullptr, nullptr);
    return static_cast<char*>(data);
  }

  // Raises a JavaScript error if an MPI call has failed.
  bool failed(int code) const {
    if (code == MPI_SUCCESS) return false;
    char text[MPI_MAX_ERROR_STRING];
    int length = 0;
    MPI_Error_string(code, text, &length);
    napi_throw_error(env_, nullptr, std::string(text, length).c_str());
    return true;
  }

  napi_value number(int value) const {
    napi_value result;
    napi_create_int32(env_, value, &result);
    return result;
  }

  napi_value buffer(const char* data, size_t length) const {
    napi_value result;
    napi_create_buffer_copy(env_, length, data, nullptr, &result);
    return result;
  }

 private:
  napi_env env_;
  napi_value arguments_[3];
};

napi_value library(const Call& call) {
  char text[MPI_MAX_LIBRARY_VERSION_STRING];
  int length = 0;
  return call.failed(MPI_Get_library_version(text, &length)) ? nullptr : call.buffer(text, length);
}

napi_value start(const Call& call) {
  int provided = 0, rank = 0;
  if (call.failed(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided))) return nullptr;
  MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN);
  return call.failed(MPI_Comm_rank(MPI_COMM_WORLD, &rank)) ? nullptr : call.number(rank);
}

napi_value size(const Call& call) {
  int count = 0;
  return call.failed(MPI_Comm_size(MPI_COMM_WORLD, &count)) ? nullptr : call.number(count);
}

// Open MPI and recent MPICH can say, under these names.
napi_value knowsDevice(const Call& call) {
  const auto names = call.integer(0) ? std::vector{"MPIX_Query_rocm_support", "MPIX_Query_hip_support"}
                                     : std::vector{"MPIX_Query_cuda_support"};
  for (const char* name : names) {
    if (void* query = dlsym(RTLD_DEFAULT, name)) return call.number(reinterpret_cast<int (*)()>(query)() != 0);
  }
  return call.number(-1);
}

template <class Begin>
napi_value transfer(const Call& call, std::vector<MPI_Request>& requests, Begin begin) {
  size_t length = 0;
  char* data = call.bytes(1, length);
  for (size_t at = 0; at < length; at += mostBytes) {
    const int count = int(std::min(mostBytes, length - at));
    requests.push_back(MPI_REQUEST_NULL);
    if (call.failed(begin(data + at, count, MPI_BYTE, call.integer(0), dataTag, MPI_COMM_WORLD, &requests.back())))
      break;
  }
  return nullptr;
}

napi_value send(const Call& call) { return transfer(call, sends, MPI_Isend); }
napi_value receive(const Call& call) { return transfer(call, receives, MPI_Irecv); }

// Gives 1 once every transfer is complete, or 0 after the milliseconds given. A long wait gives up its core.
napi_value progress(const Call& call) {
  using namespace std::chrono;
  const auto began = steady_clock::now();
  for (;;) {
    for (auto* requests : {&receives, &sends}) {
      int complete = 0;
      if (call.failed(MPI_Testall(int(requests->size()), requests->data(), &complete, MPI_STATUSES_IGNORE)))
        return nullptr;
      if (complete) requests->clear();
    }
    if (sends.empty() && receives.empty()) return call.number(1);
    const auto waited = steady_clock::now() - began;
    if (waited >= milliseconds(call.integer(0))) return call.number(0);
    if (waited > milliseconds(5))
      std::this_thread::sleep_for(microseconds(50));
    else if (waited > microseconds(50))
      std::this_thread::yield();
  }
}

// A message outside the agreed order.
napi_value raiseAlarm(const Call& call) {
  size_t length = 0;
  const char* data = call.bytes(1, length);
  const std::vector<char>& kept = alarms.emplace_back(data, data + length);
  MPI_Request request;
  if (!call.failed(MPI_Isend(kept.data(), int(length), MPI_BYTE, call.integer(0), alarmTag, MPI_COMM_WORLD, &request)))
    MPI_Request_free(&request);
  return nullptr;
}

napi_value takeAlarm(const Call& call) {
  int arrived = 0, length = 0;
  MPI_Status status;
  if (call.failed(MPI_Iprobe(MPI_ANY_SOURCE, alarmTag, MPI_COMM_WORLD, &arrived, &status)) || !arrived) return nullptr;
  MPI_Get_count(&status, MPI_BYTE, &length);
  std::vector<char> data(length);
  const int code = MPI_Recv(data.data(), length, MPI_BYTE, status.MPI_SOURCE, alarmTag, MPI_COMM_WORLD, &status);
  return call.failed(code) ? nullptr : call.buffer(data.data(), data.size());
}

// After a failure, transfers are left that will never complete.
napi_value end(const Call& call) {
  for (auto* requests : {&receives, &sends}) {
    for (MPI_Request& request : *requests) {
      if (request == MPI_REQUEST_NULL) continue;
      if (requests == &receives) MPI_Cancel(&request);
      MPI_Request_free(&request);
    }
  }
  call.failed(MPI_Finalize());
  return nullptr;
}

// For any thread, when another is stuck inside MPI and Node would wait for it.
napi_value quit(const Call& call) { _exit(call.integer(0)); }

template <napi_value (*function)(const Call&)>
napi_property_descriptor method(const char* name) {
  const napi_callback wrapped = [](napi_env env, napi_callback_info info) { return function(Call(env, info)); };
  return {name, nullptr, wrapped, nullptr, nullptr, nullptr, napi_default, nullptr};
}

}  // namespace

NAPI_MODULE_INIT() {
  const napi_property_descriptor methods[] = {method<library>("library"),
                                              method<start>("start"),
                                              method<size>("size"),
                                              method<knowsDevice>("knowsDevice"),
                                              method<send>("send"),
                                              method<receive>("receive"),
                                              method<progress>("progress"),
                                              method<raiseAlarm>("raiseAlarm"),
                                              method<takeAlarm>("takeAlarm"),
                                              method<end>("end"),
                                              method<quit>("quit")};
  napi_define_properties(env, exports, sizeof methods / sizeof *methods, methods);
  return exports;
}
