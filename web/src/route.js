// The user's place (the search, the open note or file, and so on). It is kept in the address after `#`, so that back,
// reload and bookmarks return to it.

import { queryString } from "./query_string.js";

/** @import { Params } from "./query_string.js" */

/** @typedef {Record<string, string | undefined>} Place */

/** @param {() => void} change Changes the address without an event. */
function announce(change) {
  const oldURL = location.href;
  change();
  dispatchEvent(new HashChangeEvent("hashchange", { oldURL }));
}

export const route = {
  /** @returns {Place} */
  get place() {
    return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  },

  /** The `step` that `go` was given for this history entry. @returns {string | undefined} */
  get step() {
    return history.state?.step;
  },

  /** The address of this place with some changes; null removes a key. @param {Params} changes */
  link(changes) {
    return `#${queryString({ ...route.place, ...changes })}`;
  },

  /** Records in the address what a view already shows. Adds no history entry. @param {Params} changes */
  remember(changes) {
    if (route.link(changes) !== location.hash) history.replaceState(history.state, "", route.link(changes));
  },

  /** Changes the address and updates the view. Adds no history entry. @param {Params} changes */
  amend(changes) {
    announce(() => history.replaceState({ step: route.step }, "", route.link(changes)));
  },

  /** Like `amend`, but Back returns to the present place. @param {Params} changes @param {string} [step] Names the kind of change. */
  go(changes, step) {
    history.replaceState({ step: route.step, scroll: scrollY }, "");
    announce(() => history.pushState({ step }, "", route.link(changes)));
  },

  /** Like `go`, but a run of the same `step`, such as the letters of a search, makes one history entry. @param {Params} changes @param {string} step */
  goOnce(changes, step) {
    if (route.step === step) route.amend(changes);
    else route.go(changes, step);
  },
};

/** @param {string} path */
export function fileLink(path) {
  return `#${queryString({ file: path })}`;
}
