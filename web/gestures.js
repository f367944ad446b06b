// The mouse, touch and the keyboard on the picture.

/** @import { Viewer } from "./viewer.js" */

/** A drag over the picture's shorter side turns by this many radians. */
const dragAngle = 3.5;
/** What a key does, as a drag in shorter sides. */
const keyDrag = 0.04;
/** @type {Record<string, number[]>} */
const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
/** @type {Record<string, number>} */
const zoomKeys = { "+": 1.2, "=": 1.2, "PageUp": 1.2, "-": 1 / 1.2, "PageDown": 1 / 1.2 };

/**
 * @param {Viewer} viewer
 * @param {() => void} changed is called after each gesture
 * @param {() => void} reset
 */
export function followGestures({ canvas, orbit, rig }, changed, reset) {
  const isFramed = window.self !== window.top;
  // Within someone's page, a swipe up or down must still scroll that page.
  canvas.style.touchAction = isFramed ? "pan-y" : "none";
  const shorterSide = () => Math.min(canvas.clientWidth, canvas.clientHeight);

  /**
   * @param {number[]} step in shorter sides of the picture
   * @param {boolean} movesLight
   * @param {boolean} slides
   */
  function drag([x, y], movesLight, slides) {
    const heights = shorterSide() / canvas.clientHeight;
    if (movesLight) rig.place(rig.azimuth + dragAngle * x, rig.elevation - (dragAngle / 2) * y);
    else if (slides)
      orbit.slide(x * heights, y * heights, canvas.clientWidth / canvas.clientHeight);
    else orbit.turn(-dragAngle * x, dragAngle * y);
    changed();
  }

  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  const spread = () => {
    const [a, b] = pointers.values();
    return Math.hypot(a[0] - b[0], a[1] - b[1]) + 1;
  };
  canvas.addEventListener("pointerdown", (event) => {
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    const pinches = pointers.size > 1;
    const spreadBefore = pinches ? spread() : 1;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    if (pinches) orbit.magnify(spread() / spreadBefore);
    const step = [event.clientX - before[0], event.clientY - before[1]];
    const slides = pinches || event.ctrlKey || (event.buttons & 6) !== 0;
    drag(
      step.map((pixels) => pixels / shorterSide() / pointers.size),
      event.shiftKey,
      slides,
    );
  });
  canvas.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", reset);

  canvas.addEventListener(
    "wheel",
    (event) => {
      // Likewise the wheel, until the visitor has chosen the picture.
      if (isFramed && !event.ctrlKey && !document.hasFocus()) return;
      event.preventDefault();
      const pixels = event.deltaY * [1, 30, 400][event.deltaMode];
      // A touchpad's pinch comes as small steps with the control key.
      orbit.magnify(Math.exp(-pixels * (event.ctrlKey && Math.abs(pixels) < 50 ? 0.01 : 0.0015)));
      changed();
    },
    { passive: false },
  );

  document.addEventListener("keydown", (event) => {
    if (
      (event.target !== canvas && event.target !== document.body) ||
      event.altKey ||
      event.metaKey
    )
      return;
    if (event.key in arrows) {
      drag(
        arrows[event.key].map((sign) => sign * keyDrag),
        event.shiftKey,
        event.ctrlKey,
      );
    } else if (event.key in zoomKeys && !event.ctrlKey) {
      orbit.magnify(zoomKeys[event.key]);
      changed();
    } else if (event.key === "Home") {
      reset();
    } else {
      return;
    }
    event.preventDefault();
  });
}
