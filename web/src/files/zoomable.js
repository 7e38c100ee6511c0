// A picture that can be enlarged by whole numbers, or shrunk to fit. Its zoom stays when another picture takes its place.

import { route } from "../route.js";
import { button, el, errorState, fill, setPressed, textButton } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { loadMedia } from "../ui/media.js";
import { notice } from "../ui/notices.js";

/** @import { Conversion, RawFile } from "../backend/interface.js" */

const ZOOMS = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 4, 5, 6, 7, 8, 10, 12, 16];
const LARGEST_FIT = 8;
const MARGIN = 16;

/** @param {boolean} moves Whether the pictures are animations. @param {(isDrawn: boolean) => void} onOutcome */
export function zoomablePicture(moves, onOutcome) {
  const image = el("img", { draggable: "false" });
  const failure = el("div", { hidden: true });
  const board = el("div", { class: "board", tabindex: 0, role: "group", "aria-label": "Picture" }, image, failure);
  const label = el("span", { class: "count", role: "status" });
  const warnings = el("div", { class: "notices" });
  /** Holds a button that is shown with a failure, and may mend it. */
  const remedy = el("div");
  /** @type {Conversion | RawFile} */
  let picture;
  /** Undefined fits the picture to the board. */
  let chosen = ZOOMS.find((zoom) => zoom === Number(route.place.zoom));

  const fit = () => {
    const room = Math.min(LARGEST_FIT, (board.offsetWidth - MARGIN) / image.naturalWidth, (board.offsetHeight - MARGIN) / image.naturalHeight);
    return room < 1 ? room : Math.floor(room);
  };

  function resize() {
    if (!image.naturalWidth || !board.offsetWidth) return;
    const zoom = chosen ?? fit();
    image.width = Math.max(1, image.naturalWidth * zoom);
    image.height = Math.max(1, image.naturalHeight * zoom);
    image.classList.toggle("crisp", zoom >= 1);
    label.textContent = `${image.naturalWidth} × ${image.naturalHeight}, at ${zoom < 1 ? `${Math.round(zoom * 100)}%` : `${zoom}×`}`;
    setPressed(fitButton, chosen === undefined);
  }

  /** @param {number | undefined} zoom */
  function setZoom(zoom) {
    chosen = zoom;
    route.remember({ zoom });
    resize();
  }

  /** @param {string | null} reason */
  function showOutcome(reason) {
    image.hidden = controls.hidden = reason !== null;
    failure.hidden = reason === null;
    fill(failure, reason !== null && errorState("This cannot be drawn", reason, remedy));
    if (reason !== null) fill(warnings);
    onOutcome(reason === null);
  }

  /** @param {boolean} [restart] */
  function load(restart) {
    /** @param {string[]} messages */
    const onWarnings = (messages) => fill(warnings, messages.length > 0 && notice("odd", "This may not be how the game shows it", messages));
    loadMedia(image, picture, { onError: showOutcome, onWarnings, restart });
  }

  const fitButton = textButton("Fit", () => setZoom(undefined));
  const zoomOut = button("Zoom out", "−", () => setZoom(ZOOMS.findLast((zoom) => zoom < (chosen ?? fit())) ?? ZOOMS[0]));
  const zoomIn = button("Zoom in", "+", () => setZoom(ZOOMS.find((zoom) => zoom > (chosen ?? fit())) ?? chosen));
  const controls = el("div", { class: "row" }, label, moves && button("Play again", icon("loop"), () => load(true)), fitButton, zoomOut, zoomIn);
  image.addEventListener("load", () => {
    showOutcome(null);
    resize();
  });
  new ResizeObserver(resize).observe(board);

  return {
    element: el("div", { class: "zoomable" }, board, controls),
    warnings,
    remedy,
    /** @param {Conversion | RawFile} next @param {string} name */
    show(next, name) {
      if (JSON.stringify(next) === JSON.stringify(picture)) return;
      picture = next;
      image.alt = name;
      load();
    },
  };
}
