// Small settings that outlast a reload. If the browser forbids storage, they are simply forgotten.

/** @typedef {"localStorage" | "sessionStorage"} Area */

export const stored = {
  /** @param {Area} area @param {string} name */
  get(area, name) {
    try {
      return window[area].getItem(`parapara-${name}`);
    } catch {
      return null;
    }
  },

  /** @param {Area} area @param {string} name @param {string} value */
  set(area, name, value) {
    try {
      window[area].setItem(`parapara-${name}`, value);
    } catch {
      // See above.
    }
  },
};
