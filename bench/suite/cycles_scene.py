"""Runs inside Blender: the shoe scene in Cycles. Prints the seconds for each number of samples."""
import json
import math
import sys
import time

import bpy
import numpy
from mathutils import Vector

setattr(numpy, "bool", bool)  # Blender 3.4's glTF importer still uses this alias
model, camera, target, light, picture = sys.argv[sys.argv.index("--") + 1 :]


def z_up(text: str) -> Vector:
    x, y, z = map(float, text.split(","))
    return Vector((x, -z, y))


bpy.ops.wm.read_factory_settings(use_empty=True)
bpy.ops.import_scene.gltf(filepath=model)
scene = bpy.context.scene
lowest = min(
    (item.matrix_world @ Vector(corner)).z
    for item in scene.objects
    if item.type == "MESH"
    for corner in item.bound_box
)
bpy.ops.mesh.primitive_plane_add(size=100, location=(0, 0, lowest))
bpy.ops.object.light_add(type="POINT", radius=0, location=z_up(light))
bpy.context.object.data.energy = 30
bpy.ops.object.camera_add(location=z_up(camera))
scene.camera = bpy.context.object
scene.camera.rotation_euler = (z_up(target) - z_up(camera)).to_track_quat("-Z", "Y").to_euler()
scene.camera.data.angle = math.radians(39.6)
scene.camera.data.clip_start = 0.01

scene.render.engine = "CYCLES"
scene.render.resolution_x = scene.render.resolution_y = 512
scene.render.use_persistent_data = False  # with it, a new number of samples is ignored
scene.render.filepath = picture
scene.cycles.max_bounces = 0
scene.cycles.use_denoising = scene.cycles.use_adaptive_sampling = False

seconds = []
for samples in (1, 2, 10, 18):
    scene.cycles.samples = samples
    start = time.perf_counter()
    bpy.ops.render.render(write_still=True)
    seconds.append((samples, time.perf_counter() - start))
print("SECONDS", json.dumps(seconds[1:]))  # the first also loads the textures
