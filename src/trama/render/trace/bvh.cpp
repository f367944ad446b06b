#include "trama/render/trace/bvh.h"

#include "trama/render/trace/embree.h"

namespace trama {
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

void intersect_packet(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectArguments arguments;
  rtcInitIntersectArguments(&arguments);
  arguments.flags = flags_for(coherence);
  rtcIntersect16(valid, scene, rays, &arguments);
}

void occluded_packet(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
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

void intersect_packet(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcIntersect16(valid, scene, &context, rays);
}

void occluded_packet(const int* valid, RTCScene scene, RTCRayHit16* rays, Coherence coherence) {
  RTCIntersectContext context = context_for(coherence);
  rtcOccluded16(valid, scene, &context, &rays->ray);
}
#endif

/// Embree's flags for the rays of a packet that are in use: -1 or 0 for each.
using Valid = RayPacket::Ints;

constexpr Valid valid_for(std::uint16_t bits) {
  // With a table in place of a shift, the compiler makes vectors of the loop.
  constexpr Valid each{1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
  Valid valid{};
  for (std::size_t i = 0; i < packet_size; ++i) valid[i] = (bits & each[i]) != 0 ? -1 : 0;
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

}  // namespace

struct Bvh::Handles {
  RTCDevice device = rtcNewDevice(nullptr);
  RTCScene scene = nullptr;

  ~Handles() {
    if (scene != nullptr) rtcReleaseScene(scene);
    if (device != nullptr) rtcReleaseDevice(device);
  }
};

Bvh::Bvh(std::shared_ptr<const Geometry> geometry, std::size_t triangle_count)
    : geometry_(std::move(geometry)), handles_(std::make_unique<Handles>()) {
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

Bvh::~Bvh() = default;

void Bvh::intersect(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<intersect_packet>(handles_->scene, rays, lanes, coherence);
}

void Bvh::occluded(Rays& rays, LaneSet lanes, Coherence coherence) const {
  trace_packets<occluded_packet>(handles_->scene, rays, lanes, coherence);
}

}  // namespace trama
