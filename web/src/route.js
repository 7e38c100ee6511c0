// The user's place, kept in the address and the history so that back, reload and bookmarks return to it.

import { queryString } from "./query_string.js";

/** @import { Params } from "./query_string.js" */

/** @typedef {Record<string, string | undefined>} Place */

export const route = {
  /** @returns {Place} */
  get place() {
    return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  },

  /** The address of this place with some changes; null removes a key. @param {Params} changes */
  link(changes) {
    return `#${queryString({ ...route.place, ...changes })}`;
  },

  /** Changes the address alone, with no step in the history. @param {Params} changes */
  remember(changes) {
    history.replaceState(history.state, "", route.link(changes));
  },

  /** Changes the place, with no step in the history. @param {Params} changes */
  amend(changes) {
    route.remember(changes);
    dispatchEvent(new HashChangeEvent("hashchange"));
  },

  saveScroll() {
    history.replaceState({ ...history.state, scroll: scrollY }, "");
  },

  /** Waits for the next frame, by which time grids know their height. */
  restoreScroll() {
    const top = history.state?.scroll ?? 0;
    requestAnimationFrame(() => scrollTo(0, top));
  },

  /** The browser's own restoring comes before there is anything to scroll. */
  trackScroll() {
    history.scrollRestoration = "manual";
    let timer = 0;
    addEventListener("scroll", () => {
      clearTimeout(timer);
      timer = setTimeout(route.saveScroll, 150);
    });
    addEventListener("hashchange", () => clearTimeout(timer));
    addEventListener("click", route.saveScroll, { capture: true });
  },
};

/** @param {string} path */
export function fileLink(path) {
  return `#${queryString({ file: path })}`;
}
