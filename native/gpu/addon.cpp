// Node-API over `Session`, for ts/device/gpu. Device addresses cross as numbers, which hold 53 bits.
#include <napi.h>

#include <cstdint>
#include <memory>

#include "digest.hpp"
#include "failure.hpp"
#include "session.hpp"

namespace zcfd::gpu {
namespace {

using Call = Napi::CallbackInfo;

size_t countAt(const Call& call, size_t place) { return size_t(call[place].As<Napi::Number>().Int64Value()); }
void* addressAt(const Call& call, size_t place) { return reinterpret_cast<void*>(countAt(call, place)); }
Napi::Value numberOf(const Call& call, size_t value) { return Napi::Number::New(call.Env(), double(value)); }

class SessionObject : public Napi::ObjectWrap<SessionObject> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Session",
        {InstanceMethod("freeBytes", &SessionObject::freeBytes), InstanceMethod("allocate", &SessionObject::allocate),
         InstanceMethod("upload", &SessionObject::upload), InstanceMethod("download", &SessionObject::download),
         InstanceMethod("launch", &SessionObject::launch), InstanceMethod("reduce", &SessionObject::reduce),
         InstanceMethod("synchronise", &SessionObject::synchronise),
         InstanceMethod("beginRecording", &SessionObject::beginRecording),
         InstanceMethod("endRecording", &SessionObject::endRecording), InstanceMethod("replay", &SessionObject::replay),
         InstanceMethod("counts", &SessionObject::counts), InstanceMethod("close", &SessionObject::close)});
  }

  explicit SessionObject(const Call& call)
      : ObjectWrap(call),
        session_(std::make_unique<Session>(
            Session::Options{int(countAt(call, 0)), call[1].ToBoolean(), call[2].ToBoolean()})) {}

 private:
  Session& session() const {
    if (!session_) throw std::logic_error("the session is closed");
    return *session_;
  }

  static const void* argumentsOf(const Entry& entry, const Call& call) {
    const auto bytes = call[3].As<Napi::Uint8Array>();
    if (bytes.ByteLength() < entry.argumentBytes) throw std::length_error("a kernel's arguments are cut short");
    return bytes.Data();
  }

  Napi::Value freeBytes(const Call& call) { return numberOf(call, session().freeBytes()); }
  Napi::Value allocate(const Call& call) {
    return numberOf(call, reinterpret_cast<uintptr_t>(session().allocate(countAt(call, 0))));
  }
  void upload(const Call& call) {
    const auto bytes = call[1].As<Napi::Uint8Array>();
    session().upload(addressAt(call, 0), bytes.Data(), bytes.ByteLength());
  }
  void download(const Call& call) {
    auto bytes = call[1].As<Napi::Uint8Array>();
    session().download(bytes.Data(), addressAt(call, 0), bytes.ByteLength());
  }
  void launch(const Call& call) {
    const Entry& entry = entries().at(countAt(call, 0));
    session().launch(entry, countAt(call, 1), countAt(call, 2), argumentsOf(entry, call));
  }
  Napi::Value reduce(const Call& call) {
    const Entry& entry = entries().at(countAt(call, 0));
    auto result = Napi::Float64Array::New(call.Env(), entry.width);
    session().reduce(entry, countAt(call, 1), countAt(call, 2), argumentsOf(entry, call), result.Data());
    return result;
  }
  void synchronise(const Call&) { session().synchronise(); }
  void beginRecording(const Call&) { session().beginRecording(); }
  Napi::Value endRecording(const Call& call) { return numberOf(call, session().endRecording()); }
  void replay(const Call& call) { session().replay(countAt(call, 0)); }
  Napi::Value counts(const Call& call) {
    const Counts& counts = session().counts();
    auto result = Napi::Object::New(call.Env());
    result["bytesUp"] = double(counts.bytesUp);
    result["bytesDown"] = double(counts.bytesDown);
    result["launches"] = double(counts.launches);
    result["replays"] = double(counts.replays);
    result["waits"] = double(counts.waits);
    return result;
  }
  void close(const Call&) {
    if (const auto closing = std::move(session_)) closing->close();
  }

  std::unique_ptr<Session> session_;
};

Napi::Value describeCard(Napi::Env env, int ordinal) {
  Properties properties;
  char bus[32] = {};
  CHECK(GetDeviceProperties, &properties, ordinal);
  CHECK(DeviceGetPCIBusId, bus, int(sizeof bus), ordinal);
  auto card = Napi::Object::New(env);
  card["ordinal"] = ordinal;
  card["name"] = std::string(properties.name);
  card["architecture"] = architectureOf(properties);
  card["bus"] = std::string(bus);
  card["bytes"] = double(properties.totalGlobalMem);
  card["threads"] = properties.multiProcessorCount * properties.maxThreadsPerMultiProcessor;
  return card;
}

// The cards that this process may use; or `fault`, if the runtime cannot say.
Napi::Value survey(const Call& call) {
  const Napi::Env env = call.Env();
  int count = 0;
  const Error result = GPU(GetDeviceCount)(&count);
  auto found = Napi::Object::New(env);
  auto cards = Napi::Array::New(env);
  found["cards"] = cards;
  if (result == GPU(Success)) {
    for (int ordinal = 0; ordinal < count; ++ordinal) cards[unsigned(ordinal)] = describeCard(env, ordinal);
  } else if (result != GPU(ErrorNoDevice)) {
    found["fault"] = std::string(GPU(GetErrorString)(result));
    found["lacksDriver"] = result == GPU(ErrorInsufficientDriver);
  }
  return found;
}

Napi::Object exportAll(Napi::Env env, Napi::Object exports) {
  auto names = Napi::Array::New(env);
  for (const Entry& entry : entries()) names[names.Length()] = std::string(entry.name);
  exports["kernels"] = names;
  exports["sourceDigest"] = std::string(sourceDigest);
  exports["survey"] = Napi::Function::New(env, survey);
  exports["Session"] = SessionObject::define(env);
  return exports;
}

NODE_API_MODULE(zcfd_gpu, exportAll)

}  // namespace
}  // namespace zcfd::gpu
