// The camera, as the visitor has turned, moved and zoomed it.
import {
  added,
  clamp,
  columns,
  projection,
  rotation,
  scaled,
  times,
  vertical,
  viewMatrix,
} from "./vectors.js";

export class Orbit {
  /**
   * @param {PageCamera} camera
   * @param {PageSetting} setting
   */
  constructor(camera, setting) {
    this.camera = camera;
    this.setting = setting;
    this.yaw = 0;
    this.pitch = 0;
    this.zoom = 1;
    this.target = camera.target;
  }

  reset() {
    [this.yaw, this.pitch, this.zoom, this.target] = [0, 0, 1, this.camera.target];
  }

  /**
   * It stops above a floor, and at the poles.
   * @param {number} yaw
   * @param {number} pitch both in radians
   */
  turn(yaw, pitch) {
    const start = Math.asin(clamp(this.camera.axes[7], -1, 1));
    const lowest = Math.min(this.setting.floor === null ? -Math.PI / 2 : 0.02, start);
    this.yaw += yaw;
    this.pitch = clamp(this.pitch + pitch, lowest - start, Math.PI / 2 - start);
  }

  /** @param {number} factor */
  magnify(factor) {
    this.zoom = clamp(this.zoom * factor, 0.5, 24);
  }

  /**
   * The target stays near the subject, so that nobody gets lost.
   * @param {number} across
   * @param {number} down both in heights of the picture
   * @param {number} aspect
   */
  slide(across, down, aspect) {
    const { parallel, distance, target } = this.camera;
    const [right, up] = columns(this.axes());
    const height = this.span(aspect)[1] * (parallel ? 1 : distance * this.approach());
    const moved = added(added(this.target, right, -across * height), up, down * height);
    const farthest = Math.max(this.setting.radius, Math.hypot(...target));
    this.target = scaled(moved, Math.min(1, farthest / Math.hypot(...moved)));
    this.target[1] = Math.max(this.target[1], Math.min(this.setting.floor ?? -Infinity, target[1]));
  }

  axes() {
    const tilted = times(rotation(this.camera.axes.slice(0, 3), -this.pitch), this.camera.axes);
    return times(rotation(vertical, this.yaw), tilted);
  }

  /** The share of its distance that the camera keeps. Nearer, it would enter the subject. */
  approach() {
    const { parallel, distance } = this.camera;
    const nearest = Math.min(1, (1.5 * this.setting.radius) / distance);
    return parallel ? 1 : Math.max(1 / this.zoom, nearest);
  }

  /**
   * Whatever the window's shape, it shows all that the scene's own picture does. The lens does the
   * part of a zoom that approaching cannot.
   * @param {number} aspect
   */
  span(aspect) {
    const fitted = this.camera.span * Math.max(1, this.camera.aspect / aspect);
    const height = fitted / (this.zoom * this.approach());
    return [height * aspect, height];
  }

  /**
   * @param {number} width
   * @param {number} height
   * @param {Vector} jitter the place within each pixel, from its top left corner
   */
  view(width, height, jitter) {
    const { parallel } = this.camera;
    const axes = this.axes();
    const [right, up, back] = columns(axes);
    const distance = this.camera.distance * this.approach();
    const eye = added(this.target, back, distance);
    const span = this.span(width / height);
    const shift = [(1 - 2 * jitter[0]) / width, (2 * jitter[1] - 1) / height];
    const away = Math.hypot(...eye);
    const near = Math.max(
      (away - this.setting.radius) / 8,
      Math.min(distance, this.setting.radius) / 200,
    );
    const lens = projection(
      span,
      parallel,
      parallel ? 0 : near,
      1.1 * (away + this.setting.reach),
      shift,
    );
    const steps = [scaled(right, span[0] / width), scaled(up, span[1] / height)];
    const corner = added(
      scaled(right, (-span[0] * (1 + shift[0])) / 2),
      up,
      (-span[1] * (1 + shift[1])) / 2,
    );
    const fixed = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    return {
      toClip: times(lens, viewMatrix(axes, eye)),
      eye: parallel ? [...back, 0] : [...eye, 1],
      rayOrigins: parallel ? [...steps, added(eye, corner)] : [...fixed, eye],
      rayDirections: parallel ? [...fixed, scaled(back, -1)] : [...steps, added(corner, back, -1)],
    };
  }
}
