// Keeps how far each screen was scrolled. The browser would restore its own position too early, while the page is empty.

const SAVE_DELAY_MS = 150;

/** The last position of each screen, for coming back by a link instead of by Back. @type {Map<string, number>} */
const positions = new Map();
/** @type {string | undefined} */
let screen;
/** Counts the changes of screen, so that a slow one can tell that a later one has replaced it. */
let changes = 0;
let isChanging = false;
let timer = 0;

function save() {
  if (!isChanging) history.replaceState({ ...history.state, scroll: scrollY }, "");
}

export function trackScroll() {
  history.scrollRestoration = "manual";
  addEventListener("scroll", () => {
    clearTimeout(timer);
    timer = setTimeout(save, SAVE_DELAY_MS);
  });
  addEventListener("click", save, { capture: true });
}

/**
 * Runs `show`, and then scrolls to where `next` was left. Within one screen, the position stays.
 * @param {string} next Names what scrolls, and leaves out choices that only change a part of it.
 * @param {() => Promise<void> | void} show Gives a promise if it replaces the screen's content later.
 */
export async function changeScreen(next, show) {
  const thisChange = ++changes;
  if (screen !== undefined && !isChanging) positions.set(screen, scrollY);
  const isSame = next === screen;
  const top = (isSame ? undefined : history.state?.scroll) ?? positions.get(next) ?? 0;
  screen = next;
  isChanging = true;
  const shown = show();
  if (shown) await shown;
  if (thisChange !== changes) return;
  if (shown || !isSame) scrollTo(0, top);
  isChanging = false;
  save();
}
