// The user's place (the search, the open note or file, and so on). It is kept in the address after `#`, so that back,
// reload and bookmarks return to it.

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

  /** Records in the address what a view already shows. Adds no history entry. @param {Params} changes */
  remember(changes) {
    history.replaceState(history.state, "", route.link(changes));
  },

  /** Changes the address and updates the view. Adds no history entry. @param {Params} changes */
  amend(changes) {
    route.remember(changes);
    dispatchEvent(new HashChangeEvent("hashchange"));
  },

  saveScroll() {
    history.replaceState({ ...history.state, scroll: scrollY }, "");
  },

  /** Scrolls to the saved position at the next frame, once the grids have set their height. */
  restoreScroll() {
    const top = history.state?.scroll ?? 0;
    requestAnimationFrame(() => scrollTo(0, top));
  },

  /** Saves the scroll position from now on. The browser would restore its own too early, while the page is still empty. */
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
