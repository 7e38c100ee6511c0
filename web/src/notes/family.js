// The tree of a note and its spin-offs.

import { collection } from "../collection.js";
import { queryString } from "../query_string.js";
import { route } from "../route.js";
import { authorName, counted, formatDate } from "../text.js";
import { panel } from "../ui/details.js";
import { el } from "../ui/dom.js";
import { onFollow } from "../ui/links.js";
import { NO_PLAYER_PLACE } from "./player_place.js";

/** A larger family shows this many members around the note. */
const MAX_SHOWN = 12;
const MAX_INDENT = 6;

/** Null unless the note has spin-offs or is one. @param {string} path */
export function familyPanel(path) {
  const own = collection.find(path);
  if (own?.path !== path || own.error !== undefined || own.family === undefined) return null;
  const members = collection.families[own.family];
  const middle = members.findIndex(({ key }) => key === own.key);
  const first = Math.max(0, Math.min(middle - MAX_SHOWN / 2, members.length - MAX_SHOWN));
  const rows = members.slice(first, first + MAX_SHOWN).map(({ author, key, depth, after_gap }) => {
    const note = collection.withKey(key);
    const name = el("bdi", {}, authorName(author));
    const changes = note && { ...NO_PLAYER_PLACE, note: note.path, key: note.key };
    const link = changes && key !== own.key && el("a", { href: `#${queryString({ view: "notes", ...changes })}` }, name);
    // In the player's dialog, a relative takes the note's place, as the next note does.
    if (link && "note" in route.place) onFollow(link, () => route.amend(changes));
    const detail = [note ? formatDate(note.modified) : "not here", after_gap && "through notes that are missing"].filter(Boolean).join(", ");
    const row = el("li", { "aria-current": key === own.key && "true" }, link || name, el("small", {}, detail));
    row.style.setProperty("--depth", String(Math.min(MAX_INDENT, depth)));
    return row;
  });
  const present = members.filter(({ key }) => key).length;
  const all = el("a", { class: "button", href: `#${queryString({ view: "notes", family: own.key })}` }, `Show the family's ${counted(present, "note")}`);
  return panel("Family", el("ul", { class: "family" }, ...rows), present > 1 && all);
}
