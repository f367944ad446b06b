// Decides when to draw, and how finely: quick pictures while the visitor moves something, and then
// the samples of a finished one. When that is done, the page is idle.
import { max_texture_side } from "shader-layout";
import { Orbit } from "./orbit.js";
import { Renderer } from "./renderer.js";
import { Rig } from "./rig.js";
import { clamp } from "./vectors.js";

/** @import { Content } from "./decode/content.js" */
/** @import { ReadyLook } from "./resources.js" */
/** @import { Gl } from "./webgl.js" */

/** A picture is refined once nothing has moved for this long. */
const restMs = 150;
/** How long a moving picture may take. A longer time gives more pixels, and more lag. */
const movingMs = 40;
/** On a slow device, a finished sample has only this many times the pixels of a moving one. */
const finishedCost = 8;

export class Viewer {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Gl} gl
   * @param {Content} content
   * @param {(state: "loading" | "drawing" | "done" | "lost") => void} report
   * @param {(error: unknown) => void} fail
   */
  constructor(canvas, gl, content, report, fail) {
    this.canvas = canvas;
    this.gl = gl;
    this.manifest = content.manifest;
    this.report = report;
    this.fail = fail;
    this.orbit = new Orbit(this.manifest.camera, this.manifest.setting);
    this.rig = new Rig(this.manifest);
    this.renderer = new Renderer(gl, content);
    this.shown = this.manifest.shown;
    /** @type {ReadyLook | undefined} */
    this.look = undefined;
    /** @type {{fence: WebGLSync, start: number, pixels: number, isLate?: boolean} | undefined} */
    this.pending = undefined;
    this.isLoading = true;
    this.isScheduled = false;
    this.samples = 0;
    this.movedAt = -Infinity;
    /** How many pixels this device draws in `movingMs`. */
    this.speed = 150_000;
    this.knowsSpeed = false;

    canvas.addEventListener("webglcontextlost", (event) => {
      event.preventDefault(); // asks for it back
      this.look = this.pending = undefined;
      report("lost");
    });
    canvas.addEventListener("webglcontextrestored", () => {
      this.renderer = new Renderer(gl, content);
      this.show(this.shown);
    });
    new ResizeObserver(() => this.restart()).observe(canvas);
  }

  /** @param {number} index of a colourway */
  async show(index) {
    const { renderer } = this;
    this.shown = index;
    if (this.gl.isContextLost()) return;
    this.isLoading = true;
    this.report("loading");
    const isWanted = () =>
      renderer === this.renderer && !this.gl.isContextLost() && index === this.shown;
    try {
      const look = await renderer.resources.look(this.manifest.looks[index]);
      if (!isWanted()) return;
      [this.look, this.isLoading] = [look, false];
      this.restart();
    } catch (error) {
      if (isWanted()) this.fail(error);
    }
  }

  /** Call it after changing the orbit or the rig. */
  moved() {
    this.movedAt = performance.now();
    this.restart();
  }

  restart() {
    this.samples = 0;
    if (this.look && !this.isLoading && this.hasPicture) this.report("drawing");
    this.schedule();
  }

  /** Whether the canvas has been drawn on since its context was made. */
  get hasPicture() {
    return this.renderer.shadowedLook !== undefined;
  }

  schedule() {
    if (this.isScheduled) return;
    this.isScheduled = true;
    requestAnimationFrame(() => {
      this.isScheduled = false;
      if (this.look && !this.gl.isContextLost()) this.step(this.look);
    });
  }

  /** Waiting for each sample keeps the device's queue short, and so the page quick to answer. */
  isBusy() {
    const { gl, pending } = this;
    if (!pending) return false;
    if (gl.getSyncParameter(pending.fence, gl.SYNC_STATUS) !== gl.SIGNALED) {
      pending.isLate = true;
      return true;
    }
    gl.deleteSync(pending.fence);
    this.pending = undefined;
    // A sample that is ready at the first look was quick, however seldom the screen lets us look.
    const elapsed = Math.max(performance.now() - pending.start, 1);
    const measured =
      (pending.pixels * movingMs) / (pending.isLate ? elapsed : Math.min(elapsed, movingMs / 2));
    this.speed = clamp(Math.sqrt(this.speed * measured), 10_000, max_texture_side ** 2);
    return false;
  }

  /** @param {boolean} isMoving */
  pictureSize(isMoving) {
    const size = [this.canvas.clientWidth, this.canvas.clientHeight].map((side) =>
      Math.max(side, 1),
    );
    const affordable = Math.sqrt(
      (this.speed * (isMoving ? 1 : finishedCost)) / (size[0] * size[1]),
    );
    // Steps of half an octave keep the size from changing with every frame.
    const stepped = 2 ** (Math.floor(2 * Math.log2(affordable)) / 2);
    const wanted = Math.min(isMoving ? stepped : Math.max(stepped, 1), devicePixelRatio, 2);
    const scale = Math.min(wanted, max_texture_side / Math.max(...size));
    return size.map((side) => Math.max(Math.round(side * scale), 1));
  }

  /** @param {ReadyLook} look */
  step(look) {
    const { canvas, gl } = this;
    if (this.isBusy()) return this.schedule();
    const isMoving = performance.now() - this.movedAt < restMs;
    if (isMoving && this.samples > 0) return this.schedule();
    if (!isMoving && this.movedAt > -Infinity) [this.samples, this.movedAt] = [0, -Infinity];
    const isDone = this.samples === this.manifest.samples.length;
    if (!this.isLoading && this.hasPicture) this.report(isDone ? "done" : "drawing");
    if (isDone) return;

    // The first picture's size was a guess, which its first samples correct.
    const reconsiders = !this.knowsSpeed && this.samples === 4;
    this.knowsSpeed ||= reconsiders;
    if (this.samples === 0 || reconsiders) {
      const [width, height] = this.pictureSize(isMoving);
      if (canvas.width !== width || canvas.height !== height) {
        Object.assign(canvas, { width, height });
        this.samples = 0;
      }
    }
    const start = performance.now();
    this.renderer.drawSample(look, this.orbit, this.rig, this.samples++);
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    if (fence) this.pending = { fence, start, pixels: canvas.width * canvas.height };
    this.schedule();
  }
}
