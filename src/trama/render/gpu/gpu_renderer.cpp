#include "trama/render/gpu/gpu_renderer.h"

#include "trama/render/prepared/shadow_map.h"

namespace trama::gpu {
namespace {

/// Whether a light would get the same shadow map in both scenes.
bool casts_alike(const DeviceScene& next, const DeviceScene& former) {
  const Scene& now = next.scene;
  const Scene& before = former.scene;
  const bool is_opaque = next.needs.cutout_features == 0 && former.needs.cutout_features == 0;
  return next.tree == former.tree && next.structure == former.structure &&
         now.settings.shadow_map_size == before.settings.shadow_map_size &&
         (is_opaque || (now.surfaces == before.surfaces && now.time_s == before.time_s));
}

}  // namespace

GpuRenderer::GpuRenderer(const GpuOptions& options)
    : context_(options), heap_(context_, options.page_bytes), wavefront_(context_, heap_) {}

std::string GpuRenderer::device_name() const {
  const GpuInfo& info = context_.adapter().info;
  return (info.kind == GpuInfo::Kind::software ? "Software GPU (" : "GPU (") + info.name +
         (info.has_ray_queries ? ", ray queries)" : ", shader traversal)");
}

const DeviceScene& GpuRenderer::current() const {
  if (!current_) throw RequestError("", "the renderer has no scene", "Call set_scene() first");
  return *current_;
}

View GpuRenderer::view() const {
  const Scene& scene = current().scene;
  const uint width = scene.settings.width;
  const uint height = scene.settings.height;
  return {camera_rays(scene.camera, width, height), width, height, address_of(film_)};
}

ShadowViews GpuRenderer::trace_shadow_map(const DeviceScene& scene, const Light& light,
                                          const Progress& progress) {
  const uint side = scene.scene.settings.shadow_map_size;
  ShadowViews map;
  std::vector<Quad> rows;
  for (const Camera& camera : shadow_cameras(light, scene.scene.subject())) {
    const uint depths = *map.depths.emplace_back(heap_.allocate(sizeof(float) * side * side));
    const CameraRays rays = camera_rays(camera, side, side);
    wavefront_.trace_depths(scene, {rays, side, side, depths}, progress);
    const Frame axes = camera_frame(camera);
    rows.insert(rows.end(), {make_quad(camera.position, length(rays.origin_dx + rays.direction_dx)),
                             make_quad(axes.tangent, camera.orthographic_height > 0 ? 1.0F : 0.0F),
                             make_quad(axes.bitangent, 0), make_quad(-axes.normal, depths)});
  }
  map.views = heap_.add(rows);
  return map;
}

void GpuRenderer::add_shadow_maps(DeviceScene& next, const Progress& progress) {
  if (next.scene.settings.shadows != SceneSettings::Shadows::maps) return;
  const std::vector<Light>& lights = next.scene.lights;
  const std::size_t known =
      current_ && casts_alike(next, *current_) ? current_->shadow_maps.size() : 0;
  next.shadow_maps.resize(lights.size());
  for (std::size_t i = 0; i < lights.size(); ++i) {
    if (i < known && current_->scene.lights[i] == lights[i]) {
      next.shadow_maps[i] = current_->shadow_maps[i];
    } else if (lights[i].casts_shadows) {
      next.shadow_maps[i] = trace_shadow_map(next, lights[i], progress);
    }
  }
}

void GpuRenderer::set_scene(const Scene& scene, const Progress& progress) {
  const SceneSettings& settings = scene.settings;
  if (settings.path_tracing) throw RequestError("", "the GPU does not trace paths", "Use the CPU");
  require_image_size("the picture", settings.width, settings.height);
  auto next =
      std::make_unique<DeviceScene>(upload_scene(context_, heap_, packer_, scene, current_.get()));
  add_shadow_maps(*next, progress);
  const std::size_t pixels = std::size_t{1} * settings.width * settings.height;
  if (pixels != film_pixels_) {
    film_ = heap_.allocate(pixels * sizeof(Quad));
    film_pixels_ = pixels;
    heap_.clear(*film_, pixels * sizeof(Quad));
  }
  current_ = std::move(next);
  sample_count_ = 0;
  next_block_ = 0;
}

void GpuRenderer::add_sample(const Progress& progress) {
  wavefront_.add_sample(current(), view(), plan_sample(current().scene, sample_count_), next_block_,
                        progress);
  ++sample_count_;
}

Image GpuRenderer::image() const {
  const SceneSettings& settings = current().scene.settings;
  Image film(settings.width, settings.height, 4);
  heap_.read(*film_, std::as_writable_bytes(film.values()));
  const bool has_alpha = settings.transparent_background;
  Image image(settings.width, settings.height, has_alpha ? 4 : 3);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const float alpha = has_alpha ? film.at(x, y, 3) : 1;
      image.set_rgb(x, y, film.rgb(x, y) / std::max(alpha, 1e-6F));
      if (has_alpha) image.at(x, y, 3) = alpha;
    }
  }
  return image;
}

void GpuRenderer::display(const Tone& tone, std::span<std::uint8_t> rgba) const {
  if (rgba.size() != 4 * film_pixels_) {
    throw RequestError("", "the display's buffer is not of the picture's size",
                       "Give four bytes for each pixel");
  }
  wavefront_.display(current(), view(), tone, rgba);
}

std::optional<Pick> GpuRenderer::pick(Vec2 pixel) const {
  const CameraRays rays = view().rays;
  const Vec3 direction = rays.direction_at(pixel);
  const View one_ray{{.origin = rays.origin_at(pixel), .direction = direction}, 1, 1};
  const RayHit hit = wavefront_.find_hits(current(), one_ray)[0];
  if (hit.triangle == no_triangle) return {};
  const Geometry& geometry = *current().scene.geometry;
  const Triangle& triangle = geometry.triangles[hit.triangle];
  const Vec3 first = geometry.vertices[triangle.corners[0]].position;
  const Vec3 edge1 = geometry.vertices[triangle.corners[1]].position - first;
  const Vec3 edge2 = geometry.vertices[triangle.corners[2]].position - first;
  const Vec3 normal = normalize(cross(edge1, edge2));
  return Pick{triangle.part, hit.triangle, first + edge1 * hit.weights.x + edge2 * hit.weights.y,
              dot(normal, direction) > 0 ? -normal : normal};
}

std::vector<std::int32_t> GpuRenderer::part_map() const {
  const std::vector<RayHit> hits = wavefront_.find_hits(current(), view());
  std::vector<std::int32_t> parts(hits.size(), no_part);
  for (std::size_t i = 0; i < hits.size(); ++i) {
    if (hits[i].triangle == no_triangle) continue;
    parts[i] = current().scene.geometry->triangles[hits[i].triangle].part;
  }
  return parts;
}

}  // namespace trama::gpu

std::unique_ptr<trama::Renderer> trama::make_gpu_renderer(bool accepts_software) {
  return std::make_unique<gpu::GpuRenderer>(gpu::GpuOptions{.accepts_software = accepts_software});
}
