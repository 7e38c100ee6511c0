// Takes the README's picture: `node web/tests/screenshot.mjs docs/viewer.png`.

import { showcase } from "./samples.mjs";
import { launch, serve } from "./support.mjs";

const [{ address, stop }, browser] = await Promise.all([serve(showcase()), launch()]);
const page = await browser.newPage({ viewport: { width: 1440, height: 700 } });
await page.goto(address, { waitUntil: "networkidle" });
await page.screenshot({ path: process.argv[2] ?? "viewer.png" });
await browser.close();
stop();
