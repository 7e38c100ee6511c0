// The light and dark themes. The page follows the system until the user presses the button.

import { button } from "./dom.js";
import { icon } from "./icons.js";

export function themeButton() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @type {string | null} */
  let chosen = null;
  /** @param {() => void} use */
  const withStorage = (use) => {
    try {
      use();
    } catch {
      // The browser may forbid storage. The choice then lasts only until the page is closed.
    }
  };
  const apply = () => {
    dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    toggle.title = dataset.theme === "dark" ? "Use the light theme" : "Use the dark theme";
    toggle.setAttribute("aria-label", toggle.title);
  };
  const toggle = button("Theme", icon("theme"), () => {
    const theme = (chosen = dataset.theme === "dark" ? "light" : "dark");
    withStorage(() => localStorage.setItem("parapara-theme", theme));
    apply();
  });
  withStorage(() => (chosen = localStorage.getItem("parapara-theme")));
  system.addEventListener("change", apply);
  apply();
  return toggle;
}
