// Links that change a part of the place, and keep the rest.

import { route } from "../route.js";
import { el } from "./dom.js";

/** @import { Params } from "../query_string.js" */

/**
 * Makes a plain click on `link` call `follow`. With a modifier key, the browser opens the link's address as usual.
 * @template {HTMLElement} Link
 * @param {Link} link
 * @param {() => void} follow
 */
export function onFollow(link, follow) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    follow();
  });
  return link;
}

/** A row of tabs. @param {{label: string, changes: Params, isCurrent: boolean}[]} tabs */
export function segments(tabs) {
  const links = tabs.map(({ label, changes, isCurrent }) => {
    const link = el("a", { id: `tab-${label}`, href: route.link(changes), "aria-current": String(isCurrent) }, label);
    return onFollow(link, () => isCurrent || route.go(changes));
  });
  return el("div", { class: "segments" }, ...links);
}
