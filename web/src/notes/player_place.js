// What a player shows, kept through a reload and through Back.
//
// The paused frame, the hidden layers and looping are in the address. The frame of a note that is playing changes too fast
// for that, so it is stored only when the page is left.

import { route } from "../route.js";
import { stored } from "../ui/stored.js";

/** Browsers limit how often the address may change, and scrubbing would pass that limit. */
const REMEMBER_DELAY_MS = 120;

/** The keys of a place that belong to one note's player, each unset. */
export const NO_PLAYER_PLACE = { frame: null, hide: null, loop: null, salvage: null };

/** Where the player was when the page was last left. It counts once, for the first player of this page. @type {{path?: string, frame?: number, paused?: boolean}} */
let leftAt = JSON.parse(stored.get("sessionStorage", "left-at") || "{}");
stored.set("sessionStorage", "left-at", "");
/** @type {(() => typeof leftAt) | undefined} */
let whereIsPlayer;
addEventListener("pagehide", () => stored.set("sessionStorage", "left-at", JSON.stringify(whereIsPlayer?.() ?? {})));

/** How the player of `path` is to start. Its `frame` counts from 0, and that of the address from 1. @param {string} path */
export function playerPlace(path) {
  const { frame, hide = "", loop } = route.place;
  const left = leftAt.path === path ? leftAt : {};
  leftAt = {};
  return {
    frame: left.frame ?? Math.max(0, Math.floor(Number(frame) - 1) || 0),
    paused: left.paused ?? frame !== undefined,
    hidden: hide.split(",").map(Number),
    loop: loop === undefined ? undefined : loop === "1",
    muted: stored.get("sessionStorage", "muted") === "true",
  };
}

/**
 * @param {string} path
 * @param {HTMLVideoElement} video
 * @param {() => {frame: number, hide: string | null, loop: boolean | null}} shown `loop` is null if it is the note's own.
 */
export function keepPlayerPlace(path, video, shown) {
  const isShown = () => video.isConnected && (route.place.note ?? route.place.file ?? "") === path;
  // A video that has not loaded yet counts as paused, though nobody paused it.
  whereIsPlayer = () => (isShown() && video.readyState > 0 ? { path, frame: shown().frame, paused: video.paused } : {});
  let isWaiting = false;
  let isStale = false;

  function changed() {
    stored.set("sessionStorage", "muted", String(video.muted));
    isStale = isWaiting;
    if (isWaiting || !isShown()) return;
    const { frame, hide, loop } = shown();
    route.remember({ frame: video.paused && !video.ended ? frame + 1 : null, hide, loop: loop === null ? null : Number(loop) });
    isWaiting = true;
    setTimeout(() => {
      isWaiting = false;
      if (isStale && isShown()) changed();
    }, REMEMBER_DELAY_MS);
  }

  return { changed };
}
