#include "trama/render/cpu/embree.h"

#if TRAMA_EMBREE_VERSION >= 4
#include <embree4/rtcore.h>
#else
#include <embree3/rtcore.h>
#endif

#include <cstddef>
#include <string>

#include "trama/core/error.h"

namespace trama::cpu {
namespace {

static_assert(sizeof(RayPacket) >= sizeof(RTCRayHit16));
static_assert(offsetof(RayPacket, near) == offsetof(RTCRayHit16, ray.tnear));
static_assert(offsetof(RayPacket, far) == offsetof(RTCRayHit16, ray.tfar));
static_assert(offsetof(RayPacket, mask) == offsetof(RTCRayHit16, ray.mask));
static_assert(offsetof(RayPacket, weight1) == offsetof(RTCRayHit16, hit.u));
static_assert(offsetof(RayPacket, triangle) == offsetof(RTCRayHit16, hit.primID));

#if TRAMA_EMBREE_VERSION >= 4
RTCRayQueryFlags flags_for(Coherence coherence) {
  return coherence == Coherence::coherent ? RTC_RAY_QUERY_FLAG_COHERENT
                                          : RTC_RAY_QUERY_FLAG_INCOHERENT;
}

void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = flags_for(coherence);
  rtcIntersect16(valid, scene, rays, &arguments);
}

void occluded(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCOccludedArguments arguments;
  rtcInitOccludedArguments(&arguments);
  arguments.flags = flags_for(coherence);
  rtcOccluded16(valid, scene, &rays->ray, &arguments);
}
#else
RTCIntersectContext context_for(Coherence coherence) {
  RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  if (coherence == Coherence::coherent) context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  return context;
}

void intersect(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcIntersect16(valid, scene, &context, rays);
}

void occluded(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcOccluded16(valid, scene, &context, &rays->ray);
}
#endif

/// Embree's flags for the rays of a packet that are in use: -1 or 0 for each.
using Valid = RayPacket::Ints;

constexpr Valid valid_for(std::uint16_t bits) {
  Valid valid{};
  for (std::size_t i = 0; i < packet_size; ++i) valid[i] = (bits & 1U << i) != 0 ? -1 : 0;
  return valid;
}

template <auto query>
void trace_packets(RTCScene scene, Rays& rays, LaneSet lanes, Coherence coherence) {
  alignas(64) static constexpr Valid whole = valid_for(0xFFFF);
  for (RayPacket& packet : rays.packets) {
    const auto bits = static_cast<std::uint16_t>(lanes);
    lanes >>= packet_size;
    if (bits == 0xFFFF) {
      query(whole.data(), scene, reinterpret_cast<RTCRayHit16*>(&packet), coherence);
    } else if (bits != 0) {
      alignas(64) const Valid some = valid_for(bits);
      query(some.data(), scene, reinterpret_cast<RTCRayHit16*>(&packet), coherence);
    }
  }
}

void require_success(RTCDevice device) {
  const RTCError error = rtcGetDeviceError(device);
  if (error == RTC_ERROR_OUT_OF_MEMORY) {
    throw RequestError("", "there is not enough memory to trace this model",
                       "Use one with fewer triangles");
  }
  if (error != RTC_ERROR_NONE) {
    throw RequestError("", "Embree failed with error " + std::to_string(error),
                       "Check that it is installed whole, and supports this processor");
  }
}

}  // namespace

struct Tracer::Handles {
  RTCDevice device = rtcNewDevice(nullptr);
  RTCScene scene = nullptr;

  ~Handles() {
    if (scene != nullptr) rtcReleaseScene(scene);
    if (device != nullptr) rtcReleaseDevice(device);
  }
};

Tracer::Tracer(std::shared_ptr<const Geometry> geometry, std::size_t triangle_count)
    : geometry_(std::move(geometry)),
      triangle_count_(triangle_count),
      handles_(std::make_unique<Handles>()) {
  require_success(handles_->device);
  RTCScene scene = handles_->scene = rtcNewScene(handles_->device);
  // Without it, a ray now and then slips between two triangles and leaves a speck.
  rtcSetSceneFlags(scene, RTC_SCENE_FLAG_ROBUST);
  if (triangle_count > 0) {
    RTCGeometry mesh = rtcNewGeometry(handles_->device, RTC_GEOMETRY_TYPE_TRIANGLE);
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               geometry_->vertices.data(), 0, sizeof(Vertex),
                               geometry_->vertices.size());
    rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                               geometry_->triangles.data(), 0, sizeof(Triangle), triangle_count);
    rtcCommitGeometry(mesh);
    rtcAttachGeometry(scene, mesh);
    rtcReleaseGeometry(mesh);
  }
  rtcCommitScene(scene);
  require_success(handles_->device);
}

Tracer::~Tracer() = default;

void Tracer::find_nearest(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<intersect>(handles_->scene, rays, lanes, coherence);
}

void Tracer::find_any(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<occluded>(handles_->scene, rays, lanes, coherence);
}

}  // namespace trama::cpu
