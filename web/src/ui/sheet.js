// A dialog for one task, which exists only while it is open.

import { button, el } from "./dom.js";
import { icon } from "./icons.js";
import { releaseMedia } from "./media.js";
import { raiseToast } from "./notices.js";

/** @import { Child } from "./dom.js" */

/**
 * `signal` aborts when the dialog closes, which it also does when the user goes to another place.
 * @param {string} title
 * @param {string} className
 * @param {...Child} content
 */
export function openSheet(title, className, ...content) {
  const closing = new AbortController();
  const { signal } = closing;
  const close = () => {
    element.close();
    closing.abort();
    releaseMedia(element);
    raiseToast();
    element.remove();
  };
  const header = el("header", {}, el("h2", {}, title), button("Close", icon("close"), close));
  const element = el("dialog", { class: `sheet ${className}`, "aria-label": title }, header, ...content);
  element.addEventListener("close", close, { signal });
  // The shortcuts of the page behind it must not see its keys.
  element.addEventListener("keydown", (event) => event.stopPropagation());
  addEventListener("hashchange", close, { signal });
  document.body.append(element);
  element.showModal();
  raiseToast();
  return { element, signal, close };
}
