// Starts the page. Until the first picture is drawn, and whenever none can be, the still one shows.
import { Content } from "./decode/content.js";
import { addControls, element } from "./panel.js";
import { Viewer } from "./viewer.js";

/**
 * The style sheet follows both attributes.
 * @param {"loading" | "drawing" | "done" | "lost" | "still"} state
 * @param {string} notice
 */
function showState(state, notice = "") {
  const { dataset } = document.body;
  dataset.state = state;
  if (state !== "loading")
    dataset.picture = state === "drawing" || state === "done" ? "live" : "still";
  element("notice").textContent = notice;
}

/** @param {unknown} error */
function showFailure(error) {
  showState("still", "This is a still picture: the interactive view could not start here.");
  console.error(error);
}

function startPage() {
  const canvas = /** @type {HTMLCanvasElement} */ (element("picture"));
  // Samples are averaged in targets of their own. Keeping the last picture lets it be saved.
  const gl = canvas.getContext("webgl2", {
    antialias: false,
    depth: false,
    preserveDrawingBuffer: true,
  });
  if (!gl)
    return showState("still", "This is a still picture. To turn it, use a browser with WebGL 2.");
  const content = new Content(element("data").textContent ?? "");
  const viewer = new Viewer(canvas, gl, content, showState, showFailure);
  addControls(viewer);
}

showState("loading");
// The timer lets the browser paint the still picture first.
setTimeout(() => {
  try {
    startPage();
  } catch (error) {
    showFailure(error);
  }
});
