// The buttons and sliders. Names from the user's files only ever become text nodes and attributes.
import { followGestures } from "./gestures.js";

/** @import { Viewer } from "./viewer.js" */

const radiansPerDegree = Math.PI / 180;

/** @param {string} id of an element that page.html has */
export function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Returns the function that chooses one.
 * @param {Viewer} viewer
 */
function addColourways(viewer) {
  const { looks } = viewer.manifest;
  const buttons = looks.map(({ name, color }, index) => {
    const button = document.createElement("button");
    button.type = "button";
    button.title = name;
    button.style.setProperty("--color", color);
    button.appendChild(document.createElement("span")).textContent = name;
    button.addEventListener("click", () => choose(index));
    return button;
  });
  /** @param {number} index */
  function choose(index) {
    viewer.show(index);
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", String(i === index)));
    element("colourway").textContent = looks[index].name;
  }
  element("swatches").append(...buttons);
  element("colourways").hidden = looks.length < 2;
  return choose;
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

  // A shop's own buttons can switch the colourway by changing the frame's address.
  const choose = addColourways(viewer);
  function followAddress() {
    const options = new URLSearchParams(location.hash.slice(1));
    const named = viewer.manifest.looks.findIndex((look) => look.name === options.get("colourway"));
    choose(named >= 0 ? named : viewer.shown);
    element("controls").hidden = options.get("controls") === "off";
  }
  window.addEventListener("hashchange", followAddress);
  followAddress();
}
