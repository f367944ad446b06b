// The buttons and sliders. Names from the user's files only ever become text nodes and attributes.
import { followGestures } from "./gestures.js";

/** @import { Viewer } from "./viewer.js" */

const radiansPerDegree = Math.PI / 180;

/** @param {string} id of an element that page.html has */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {Viewer} viewer */
function addColourways(viewer) {
  const { looks } = viewer.manifest;
  const buttons = looks.map(({ name, color }, index) => {
    const button = document.createElement("button");
    button.type = "button";
    button.title = name;
    button.style.setProperty("--color", color);
    button.appendChild(document.createElement("span")).textContent = name;
    button.addEventListener("click", () => {
      viewer.show(index);
      mark();
    });
    return button;
  });
  function mark() {
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(i === viewer.shown)));
    element("colourway").textContent = looks[viewer.shown].name;
  }
  element("swatches").append(...buttons);
  element("colourways").hidden = looks.length < 2;
  mark();
}

/** @param {Viewer} viewer */
export function addControls(viewer) {
  const { orbit, rig } = viewer;
  const [azimuth, elevation] = ["azimuth", "elevation"].map(
    (id) => /** @type {HTMLInputElement} */ (element(id)),
  );
  function showLight() {
    azimuth.valueAsNumber = rig.azimuth / radiansPerDegree;
    elevation.valueAsNumber = rig.elevation / radiansPerDegree;
  }
  function changed() {
    element("hint").classList.add("learnt");
    showLight();
    viewer.moved();
  }
  function reset() {
    orbit.reset();
    rig.reset();
    changed();
  }
  element("light").hidden = !rig.canMove;
  element("lift").hidden = !rig.canLift;
  elevation.min = String(Math.min(3, Math.floor(rig.startElevation / radiansPerDegree)));
  showLight();
  element("light").addEventListener("input", () => {
    rig.place(azimuth.valueAsNumber * radiansPerDegree, elevation.valueAsNumber * radiansPerDegree);
    viewer.moved();
  });
  element("reset").addEventListener("click", reset);
  element("fullscreen").hidden = !document.fullscreenEnabled;
  element("fullscreen").addEventListener("click", () =>
    document.fullscreenElement
      ? document.exitFullscreen()
      : document.documentElement.requestFullscreen(),
  );
  followGestures(viewer, changed, reset);
  addColourways(viewer);
}
