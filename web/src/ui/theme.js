// The light and dark themes. The page follows the system until the user presses the button.

import { button } from "./dom.js";
import { icon } from "./icons.js";
import { stored } from "./stored.js";

export function themeButton() {
  const { dataset } = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = stored.get("localStorage", "theme");
  const apply = () => {
    dataset.theme = chosen ?? (system.matches ? "dark" : "light");
    toggle.title = dataset.theme === "dark" ? "Use the light theme" : "Use the dark theme";
    toggle.setAttribute("aria-label", toggle.title);
  };
  const toggle = button("Theme", icon("theme"), () => {
    chosen = dataset.theme === "dark" ? "light" : "dark";
    stored.set("localStorage", "theme", chosen);
    apply();
  });
  system.addEventListener("change", apply);
  apply();
  return toggle;
}
