// What export/web/ tells the page. A `blob` is the number of a run of bytes in its data block, and
// places are measured from the subject's centre.

type Vector = number[];
/** By columns. */
type Matrix = number[];

interface Manifest {
  camera: PageCamera;
  setting: PageSetting;
  environment: {
    intensity: number;
    rotation: number;
    visible: boolean;
    maps: { blob: number; width: number; height: number }[];
  };
  lamps: PageLamp[];
  samples: PageSample[];
  /** By file name. */
  shaders: Record<string, string>;
  /** The code of a surface, and the shader that it goes into. */
  programs: { shader: string; code: string }[];
  /** The blob of PlainAlbedos, in units of 1 / unit_albedo. */
  albedos: number;
  images: PageImage[];
  tables: PageTables[];
  materials: PageMaterial[];
  passes: PagePass[];
  meshes: PageMesh[];
  looks: PageLook[];
  shown: number;
}

interface PageCamera {
  target: Vector;
  /** Its right, its up and the way back from the target. */
  axes: Matrix;
  distance: number;
  /** The picture's height: in metres if rays are parallel, and else at a distance of 1. */
  span: number;
  parallel: boolean;
  aspect: number;
}

interface PageSetting {
  radius: number;
  /** Of all that is drawn, a floor included. */
  reach: number;
  floor: number | null;
  catchesShadows: boolean;
  occlusionDimsLights: boolean;
  /** Premultiplied. */
  background: Vector;
  gain: number;
  neutral: boolean;
  shadowSize: number;
  shadowTolerance: number;
  shadowFilter: number;
}

/** As render/sampling/sample_plan.h has it. */
interface PageLamp {
  /** One of the `*_lamp` numbers of shaders/layout.glsl. */
  kind: number;
  shadows: "none" | "map" | "baked";
  environment: boolean;
  color: Vector;
  position: Vector;
  axes: Matrix;
  radius: number;
  cosInner: number;
  cosOuter: number;
}

interface PageSample {
  jitter: Vector;
  dither: Vector;
  footprint: number;
  /** For each lamp. */
  discs: Vector[];
}

interface PageImage {
  blob: number;
  srgb: boolean;
  /** The `wrap_*` numbers of shaders/layout.glsl for u and v, and its `filter_*` number. */
  wrap: number[];
  filter: number;
}

interface PackedChannel {
  /** For each component, as in FactorTable. */
  slots: number[];
  steps: number[];
  biases: number[];
}

interface PackedFactors {
  blob: number;
  lobes?: number;
  grids: number;
  lights: number;
  /** Those of all bases. */
  views: number;
  slots: number;
  /** What one unit of a pair's number stands for. */
  unit: number;
  channels: PackedChannel[];
  /** The size of the table of texels. For each level, its first row and a row's length. */
  quads: number;
  rows: number[][];
}

interface PageTables {
  width: number;
  height: number;
  factors?: PackedFactors;
  /** The blobs of a relief's maps. */
  maps?: number[];
}

interface PageMaterial {
  tables: number;
  parameters: number[];
  /** For a relief, the blobs whose product its gains are. */
  gains?: number[];
}

/** A program with its inputs. */
interface PagePass {
  program: number;
  values: number[];
  images: number[];
  material?: number;
}

interface PageGround {
  blob: number;
  side: number;
  /** The number for a direction that is wholly hidden. */
  levels: number;
  directions: Vector[];
}

interface PageMesh {
  count: number;
  columns: { blob: number; step: number }[];
  corners: number;
  ground?: PageGround;
}

interface PageDraw {
  first: number;
  count: number;
  /** The pass for its depth, and one for each of its layers. */
  depth: number;
  layers: number[];
  doubleSided: boolean;
  floor: boolean;
}

interface PageLook {
  name: string;
  /** For its button, as CSS has it. */
  color: string;
  mesh: number;
  draws: PageDraw[];
}
