// Long file names in narrow places.

import { el } from "./dom.js";

/** A name up to this long is left in one piece. */
const SHORT_LENGTH = 14;
/** The extension and the few letters before it, where the files of a series differ. */
const ENDING = /.{0,6}(\.[^.]{1,4}){0,2}$/su;

/** A name on one line, which loses its middle if it does not fit. @param {string} name */
export function shortenedName(name) {
  const ending = name.length > SHORT_LENGTH ? (ENDING.exec(name)?.[0] ?? "") : "";
  const parts = [name.slice(0, name.length - ending.length), ending].filter(Boolean);
  // The label keeps screen readers from reading a space between the parts.
  return el("bdi", { class: "name", title: name, "aria-label": name }, ...parts.map((part) => el("span", {}, part)));
}

/** A name that wraps between its words, which file names join with `_`, `-` and `.`. @param {string} name */
export function wrappingName(name) {
  return el("bdi", {}, ...name.split(/(?<=[_/-])|(?=\.)/).flatMap((word) => [word, el("wbr")]));
}
