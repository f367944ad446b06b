#include "trama/scene/formats/model.h"

#include <assimp/cexport.h>
#include <assimp/cimport.h>

#include <filesystem>
#include <set>

#include "scene/helpers.h"
#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/file.h"
#include "trama/image/image_file.h"
#include "trama/scene/build_scene.h"
#include "trama/scene/parts.h"

namespace trama::test {
namespace {

Geometry load(const std::string& path) {
  const Model model = read_model(path);
  Geometry geometry;
  append_object(geometry, place_model(model, "model"));
  return geometry;
}

Geometry load_shared(const std::string& name) {
  return load(shared_path("data/format-tests/" + name));
}

/// A glTF file of one triangle, with these nodes and this count in its accessor.
std::string triangle_gltf(const std::string& nodes, const std::string& count = "3") {
  return R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [)" + nodes +
         R"(], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "buffers": [{"byteLength": 36, "uri":
      "data:application/octet-stream;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA"}],
    "bufferViews": [{"buffer": 0, "byteLength": 36}],
    "accessors": [{"bufferView": 0, "componentType": 5126, "type": "VEC3", "count": )" +
         count + "}]}";
}

/// The square as Assimp writes it in another format.
std::string export_square(const ScratchFolder& folder, const char* format,
                          const std::string& name) {
  const aiScene* square = aiImportFile(folder.write("square.obj", square_obj).c_str(), 0x8);
  EXPECT_EQ(aiExportScene(square, format, (folder / name).c_str(), 0), aiReturn_SUCCESS);
  aiReleaseImport(square);
  return folder / name;
}

TEST(Model, EveryFormatGivesTheSameSquare) {
  const ScratchFolder folder;
  for (const auto& [format, name] : {std::pair{"obj", "a.OBJ"},
                                     {"ply", "b.ply"},
                                     {"plyb", "c.ply"},
                                     {"stl", "d.stl"},
                                     {"stlb", "e.STL"},
                                     {"gltf2", "f.gltf"},
                                     {"glb2", "g.glb"},
                                     {"fbxa", "i.fbx"}}) {
    SCOPED_TRACE(format);
    const Geometry geometry = load(export_square(folder, format, name));
    // FBX counts in centimetres.
    const float side = format[0] == 'f' ? 0.01F : 1;
    EXPECT_EQ(geometry.triangles.size(), 2);
    EXPECT_TRUE(is_near(geometry.bounds.high, {side, side, 0}));
    EXPECT_EQ(geometry.parts[0].has_own_uvs, format[0] != 's');
    for (const Vertex& vertex : geometry.vertices) {
      EXPECT_TRUE(is_near(vertex.normal, {0, 0, 1}));
      if (format[0] != 's') {
        EXPECT_NEAR(vertex.v, 1 - vertex.position.y / side, 1e-5);
      }
    }
  }
}

TEST(Model, TruncatedFilesLoadOrAreRefusedCleanly) {
  const ScratchFolder folder;
  for (const auto& [format, name] : {std::pair{"obj", "a.obj"},
                                     {"ply", "b.ply"},
                                     {"plyb", "c.ply"},
                                     {"stl", "d.stl"},
                                     {"stlb", "e.stl"},
                                     {"glb2", "g.glb"},
                                     {"fbxa", "h.fbx"}}) {
    const Bytes whole = read_file(export_square(folder, format, name));
    int refused = 0;
    for (std::size_t size = 0; size < whole.size(); size += whole.size() / 60 + 1) {
      const std::string path = folder.write(name, text_of(whole).substr(0, size));
      const std::string error = error_of([&] { load(path); });
      if (error == "no error") continue;
      ++refused;
      EXPECT_CONTAINS(error, path);
    }
    EXPECT_GT(refused, 20) << format;
  }
}

TEST(Model, ObjAsWindowsSavesItFindsItsMaterials) {
  const ScratchFolder folder;
  folder.write("Lib/Paint.MTL", "\xEF\xBB\xBFnewmtl red paint\r\n\tKd 1 0 0");
  std::string wide = "\xFF\xFE";
  for (const char c : "mtllib lib\\paint.mtl\r\n  usemtl red paint\r\n" + std::string(square_obj))
    (wide += c) += '\0';
  const Model model = read_model(folder.write("a.obj", wide));
  const ModelMaterial& material = model.materials[model.meshes[0].slot];
  EXPECT_EQ(material.name, "red paint");
  EXPECT_TRUE(is_near(material.color.factor, {1, 0, 0}));
}

TEST(Model, MissingTextureOrLibraryWarnsAndTheRestShows) {
  const ScratchFolder folder;
  folder.write("a.mtl", "newmtl m\nKd 1 1 1\nmap_Kd gone.png\nnorm broken.png\n");
  folder.write("broken.png", "not an image");
  Warnings warnings;
  const Scene scene = build_scene(
      {.objects =
           {{.model = folder.write("a.obj", "mtllib a.mtl\nusemtl m\n" + std::string(square_obj))},
            {.model = folder.write("b.obj", "mtllib lost.mtl\n" + std::string(square_obj))}}},
      warnings.progress);
  EXPECT_CONTAINS(warnings.text, "the texture \"gone.png\" is missing");
  EXPECT_CONTAINS(warnings.text, "\"broken.png\" cannot be read");
  EXPECT_CONTAINS(warnings.text, "\"lost.mtl\" is missing");
  EXPECT_GT(std::get<PlainMaterial>(scene.surfaces[0]->material).base_color.color.x, 0.3);
}

TEST(Model, NodesPlaceTheirMeshes) {
  const ScratchFolder folder;
  const Geometry geometry = load(folder.write(
      "a.gltf",
      triangle_gltf(
          R"({"children": [1], "translation": [0, 0, 5], "rotation": [0, 0, 0.7071068, 0.7071068]},
         {"mesh": 0, "name": "tip", "scale": [2, 3, 1]})")));
  EXPECT_TRUE(is_near(geometry.bounds.low, {-3, 0, 5}));
  EXPECT_TRUE(is_near(geometry.bounds.high, {0, 2, 5}));
  EXPECT_EQ(geometry.mesh_names[0], "tip");
}

TEST(Model, ClaimsPastTheLimitsOrTheFileAreRefused) {
  const ScratchFolder folder;
  const auto error = [&](const std::string& name, const std::string& text) {
    return error_of([&] { read_model(folder.write(name, text)); });
  };
  EXPECT_CONTAINS(error("a.gltf", triangle_gltf(R"({"mesh": 0})", "900000000")),
                  "limit of 50,000,000");
  EXPECT_CONTAINS(error("a.gltf", triangle_gltf(R"({"mesh": 0})", "6")),
                  "more data than its buffer");
  EXPECT_CONTAINS(error("a.gltf", triangle_gltf(R"({"mesh": 4})")), "mesh 4");
  EXPECT_CONTAINS(error("a.gltf", triangle_gltf(R"({"mesh": 0, "children": [0]})")), "cycle");
  EXPECT_CONTAINS(error("a.gltf", std::string(100'000, '[')), "nested more than 64");
  const std::string ply =
      "ply\nformat ascii 1.0\nelement vertex 2000000000\nproperty float x\nelement face ";
  EXPECT_CONTAINS(error("a.ply", ply + "1\nend_header\n0\n"), "more than the file holds");
  EXPECT_CONTAINS(error("a.ply", ply + "60000000\nend_header\n0\n"), "limit of 50,000,000");
  EXPECT_CONTAINS(error("a.stl", std::string(80, ' ') + "\xFF\xFF\xFF\x7F"), "the file holds 0");
  EXPECT_CONTAINS(error("a.obj", "v 0 0 0\nv 1 0 0\nl 1 2\n"), "nothing to draw");
  EXPECT_CONTAINS(error("a.obj", "v 0 0 0\nf 1 2 3\n"), "damaged");
  EXPECT_CONTAINS(error("a.blend", "BLENDER"), "Export it as glTF");
}

TEST(Model, TextPlyMayHaveAMarkAndBlankLinesButMustBeWhole) {
  const ScratchFolder folder;
  const std::string header =
      "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float "
      "z\n"
      "element face 2\nproperty list uchar int vertex_indices\nend_header";
  const std::string body = "0 0 0\n\n2 0 0\r\n0 2 0\n3 0 1 2\n";
  const auto area = [&](const std::string& text) {
    return total_area(load(folder.write("a.ply", text)));
  };
  EXPECT_EQ(area("\xEF\xBB\xBF" + header + "\n" + body + "3 0 2 1"), 4);
  EXPECT_CONTAINS(error_of([&] { area(header + "\n" + body); }), "more than the file holds");
  EXPECT_CONTAINS(error_of([&] { area(header + body); }), "no end");
}

TEST(Model, DracoMeshesAreDecoded) {
  const ScratchFolder folder;
  const Geometry square = load(folder.write(
      "a.gltf",
      R"({"asset": {"version": "2.0"},
    "extensionsUsed": ["KHR_draco_mesh_compression"], "scene": 0, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1, "extensions": {
      "KHR_draco_mesh_compression": {"bufferView": 0, "attributes": {"POSITION": 0}}}}]}],
    "accessors": [{"componentType": 5126, "count": 4, "type": "VEC3"},
                  {"componentType": 5123, "count": 6, "type": "SCALAR"}],
    "bufferViews": [{"buffer": 0, "byteLength": 128}],
    "buffers": [{"byteLength": 128, "uri": "data:application/octet-stream;base64,)"
      "RFJBQ08CAgEBAAAABAIBAgAAAR//ARH/AREC/wAAAAAAAQAJAwAAAgEDCQIAAQIBAQEAAwMBMAEQAwAogpgAAA"
      "AAAP8HAAAAAAAAAAAAAAAAAAAAAIA/CwUBAQACAwFAAQAMAgAAAIACgHAAAAAA/"
      "wMAAAAAAAAAAAAAAACAPwo=\"}]}"));
  EXPECT_NEAR(total_area(square), 1, 1e-3);
}

TEST(Model, AnisotropyImageGivesAStrengthAndADirection) {
  const ScratchFolder folder;
  Image upwards(1, 1);
  upwards.set_rgb(0, 0, {0.5F, 1, 0.4F});
  write_image(folder / "a.png", upwards, {linear_encoding});
  std::string text = triangle_gltf(R"({"mesh": 0})");
  text.insert(text.find("\"attributes"), R"("material": 0, )");
  text.insert(1, R"("images": [{"uri": "a.png"}], "textures": [{"source": 0}], "materials": [{
      "extensions": {"KHR_materials_anisotropy": {"anisotropyStrength": 0.5,
      "anisotropyRotation": 0.7854, "anisotropyTexture": {"index": 0}}}}], )");
  const Scene scene = build_scene({.objects = {{.model = folder.write("a.gltf", text)}}});
  const auto& material = std::get<PlainMaterial>(scene.surfaces[0]->material);
  EXPECT_NEAR(number_at(material.anisotropy, flat_points({})), 0.2, 0.005);
  EXPECT_NEAR(number_at(material.anisotropy_turns, flat_points({})), 0.25 + 0.125, 0.005);
}

TEST(Model, MaskKeepsWhatReachesItsCutoff) {
  const ScratchFolder folder;
  for (const auto& [cutoff, expected] : {std::pair{"0", 1}, {"0.2", 1}, {"0.4", 0}}) {
    std::string text = triangle_gltf(R"({"mesh": 0})");
    text.insert(text.find("\"attributes"), R"("material": 0, )");
    text.insert(1, R"("materials": [{"pbrMetallicRoughness": {"baseColorFactor": [1, 1, 1, 0.3]},
        "alphaMode": "MASK", "alphaCutoff": )" +
                       std::string(cutoff) + "}], ");
    const Scene scene = build_scene({.objects = {{.model = folder.write("a.gltf", text)}}});
    FloatBatch opacity{};
    evaluate_opacity(*scene.surfaces[0], flat_points({}), opacity);
    EXPECT_EQ(opacity[0], expected) << cutoff;
  }
}

TEST(Model, MissingBufferIsNamed) {
  const ScratchFolder folder;
  const std::string path = folder.write(
      "a.gltf",
      R"({"asset": {"version": "2.0"}, "buffers": [{"byteLength": 4, "uri": "gone.bin"}]})");
  EXPECT_CONTAINS(error_of<FileError>([&] { read_model(path); }),
                  "its buffer \"gone.bin\" is missing");
}

TEST(RealModels, EveryConformanceFileLoadsOrHoldsNothingToDraw) {
  SKIP_WITHOUT_SHARED_DATA();
  const std::set<std::string> empty{"point_cloud.obj", "testline.obj", "testpoints.obj"};
  int count = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(shared_path("data/format-tests"))) {
    const std::string path = entry.path();
    if (!is_model_file(path)) continue;
    SCOPED_TRACE(path);
    ++count;
    Warnings warnings;
    const std::string error = error_of(
        [&] { build_scene({.objects = {{.model = path}}, .lights = {{}}}, warnings.progress); });
    EXPECT_CONTAINS(error, empty.contains(file_name(path)) ? "nothing to draw" : "no error");
    const bool lacks_its_image = file_name(path) == "mtl_different_folder.obj";
    EXPECT_EQ(contains(warnings.text, "texture"), lacks_its_image) << warnings.text;
  }
  EXPECT_GT(count, 60);
}

TEST(RealModels, GltfFeaturesGiveWhatTheirFilesDescribe) {
  SKIP_WITHOUT_SHARED_DATA();
  EXPECT_EQ(load_shared("gltf/SimpleInstancing/glTF/SimpleInstancing.gltf").triangles.size(),
            125 * 12);
  EXPECT_EQ(load_shared("gltf/SimpleSparseAccessor/glTF/SimpleSparseAccessor.gltf").bounds.high.y,
            4);
  EXPECT_EQ(load_shared("gltf/MultipleScenes/glTF/MultipleScenes.gltf").triangles.size(), 2);
  EXPECT_NEAR(total_area(load_shared("gltf/BoxInterleaved/glTF/BoxInterleaved.gltf")), 6, 1e-5);
  // Three hexagons of radius 1: a list, a strip and a fan.
  EXPECT_NEAR(total_area(load_shared("gltf/MeshPrimitiveModes/glTF/MeshPrimitiveModes.gltf")),
              3 * 2.598, 0.01);
  EXPECT_NEAR(total_area(load_shared("obj/box_UTF16BE.obj")), 6, 1e-5);
}

TEST(RealModels, ShoeHasOneSlotAnd83Islands) {
  SKIP_WITHOUT_SHARED_DATA();
  std::string text;
  for (const Finding& finding : describe_model(
           shared_path("data/models/MaterialsVariantsShoe/MaterialsVariantsShoe.gltf"))) {
    text += finding.topic + " " + finding.text + "\n";
  }
  EXPECT_CONTAINS(text, "slot:0 \"phong1SG\", 22,700 triangles, island:0-82\n");
  EXPECT_CONTAINS(text, "variants \"midnight\", \"beach\", \"street\"");
}

}  // namespace
}  // namespace trama::test
