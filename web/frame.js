// Fills the uniform block of shaders/frame.glsl, by the rules of std140.
import { baked_shadows, ground_layers, max_environment_maps, no_shadows } from "shader-layout";
import { groundWeights } from "./rig.js";

/** @import { Orbit } from "./orbit.js" */
/** @import { PlacedLamp } from "./rig.js" */

/** The size of uniform block that WebGL 2 guarantees. */
export const frameBytes = 16384;

/** @type {(values: number[], length: number) => number[]} */
const padded = (values, length) => Array.from({ length }, (_, i) => values[i] ?? 0);

/**
 * @param {PlacedLamp[]} lamps
 * @param {number} mapSize
 */
function lampFloats(lamps, mapSize) {
  let nextMap = 0;
  return lamps.flatMap(({ kind, views, ...lamp }) => {
    const firstMap = views ? nextMap : lamp.shadows === "baked" ? baked_shadows : no_shadows;
    nextMap += views?.toClip.length ?? 0;
    return [
      ...lamp.position,
      kind,
      ...lamp.color,
      Number(lamp.environment),
      ...lamp.axes.slice(6),
      lamp.cosInner,
      ...lamp.source,
      lamp.cosOuter,
      firstMap,
      Number(views?.toClip.length === 6),
      (views?.span ?? 0) / mapSize,
      0,
      ...padded(views?.toMap ?? [], 16),
    ];
  });
}

/**
 * @param {Manifest} manifest
 * @param {object} frame
 * @param {number} frame.index of the sample
 * @param {ReturnType<Orbit["view"]>} frame.view
 * @param {PlacedLamp[]} frame.lamps
 * @param {Vector[]} frame.environmentRows
 * @param {Vector[]} frame.environmentMaps
 * @param {Vector[]} frame.groundDirections
 */
export function frameFloats({ setting, environment, samples }, frame) {
  const { index, view, lamps, environmentRows, environmentMaps } = frame;
  const toEnvironment = [0, 1, 2].map((c) => environmentRows.map((row) => row[c]));
  return new Float32Array([
    ...[...view.rayOrigins, ...view.rayDirections, ...toEnvironment].flatMap((c) => padded(c, 4)),
    ...view.eye,
    ...setting.background,
    ...samples[index].dither,
    samples[index].footprint,
    index,
    lamps.length,
    environment.intensity,
    Number(environment.visible),
    setting.floor ?? 0,
    setting.radius,
    Number(setting.catchesShadows),
    Number(setting.occlusionDimsLights),
    setting.shadowTolerance,
    setting.shadowFilter,
    environmentMaps.length,
    0,
    ...padded(groundWeights(lamps, frame.groundDirections), 4 * ground_layers),
    ...padded(
      environmentMaps.flatMap((map) => padded(map, 4)),
      4 * max_environment_maps,
    ),
    ...lampFloats(lamps, setting.shadowSize),
  ]);
}
