// Line icons on a 24-unit square.

const ICONS = {
  play: "M8 5v14l11-7z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  stepBack: "M6 6v12M18 6v12l-8-6z",
  stepForward: "M18 6v12M6 6v12l8-6z",
  left: "M15 5l-7 7 7 7",
  right: "M9 5l7 7-7 7",
  close: "M6 6l12 12M18 6L6 18",
  loop: "M4 12v-1a4 4 0 0 1 4-4h12l-3-3M20 12v1a4 4 0 0 1-4 4H4l3 3",
  speaker: "M4 10v4h3l5 4V6l-5 4zM16 9a4 4 0 0 1 0 6M18.5 6a8 8 0 0 1 0 12",
  muted: "M4 10v4h3l5 4V6l-5 4zM16 10l5 5M21 10l-5 5",
  expand: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  search: "M4 11a7 7 0 1 0 14 0 7 7 0 1 0-14 0M16 16l5 5",
  save: "M12 4v11M7 11l5 5 5-5M5 20h14",
  open: "M12 16V5M7 9l5-5 5 5M5 20h14",
  theme: "M20 14A8 8 0 1 1 10 4a7 7 0 0 0 10 10z",
  share: "M12 15V4M8 8l4-4 4 4M7 12H5v8h14v-8h-2",
  warning: "M12 4L2 20h20zM12 10v4M12 17v.1",
  tick: "M5 13l4 4L19 7",
  heart: "M12 20l-7-7a4.5 4.5 0 0 1 7-6 4.5 4.5 0 0 1 7 6z",
  crown: "M5 19L3 7l5 4 4-7 4 7 5-4-2 12z",
  music: "M9 17V6l11-2v11M9 17a2.5 2.5 0 1 1 0-.1M20 15a2.5 2.5 0 1 1 0-.1",
  skull: "M8 20v-3a8 7.5 0 1 1 8 0v3zM9 11v1M15 11v1M12 17v3",
  folder: "M3 6h6l2 3h10v10H3z",
  archive: "M3 5h18v4H3zM5 9v10h14V9M10 13h4",
  note: "M3 5h18v14H3zM10 9v6l5-3z",
  picture: "M3 5h18v14H3zM3 17l6-6 5 5 2-2 5 4M16 9v.1",
  sound: "M4 10v4M8 7v10M12 4v16M16 8v8M20 11v2",
  text: "M4 5h16v11H10l-4 4v-4H4zM8 9h8M8 12h5",
  pencil: "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4",
  other: "M6 3h8l4 4v14H6zM14 3v4h4",
};

/** @typedef {keyof typeof ICONS} IconName */

/** @param {IconName} name @param {string} [label] Without one, screen readers skip the icon. */
export function icon(name, label) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", `icon icon-${name}`);
  svg.setAttribute("role", "img");
  svg.setAttribute(label ? "aria-label" : "aria-hidden", label ?? "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[name]);
  return svg;
}
