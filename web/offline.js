// The static site's service worker. It keeps the one page, so that the site opens with no network.

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
/** Caches are shared by all sites of a host, so ours are named after this one's folder. */
const PREFIX = `parapara ${scope.registration.scope} `;
const CACHE = `${PREFIX}PAGE_HASH`;
const PAGE = new URL("index.html", scope.registration.scope).href;

async function install() {
  const response = await fetch(PAGE, { cache: "no-cache" });
  if (!response.ok) throw new Error(`the page cannot be kept: status ${response.status}`);
  // Some hosts redirect index.html to its folder, and a browser refuses to open a kept answer that was redirected.
  await (await caches.open(CACHE)).put(PAGE, new Response(response.body, { headers: { "Content-Type": "text/html;charset=utf-8" } }));
  await scope.skipWaiting();
}

async function dropOlderPages() {
  const older = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
}

scope.addEventListener("install", (event) => event.waitUntil(install()));
scope.addEventListener("activate", (event) => event.waitUntil(dropOlderPages()));
scope.addEventListener("fetch", (event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (![PAGE, scope.registration.scope].includes(address)) return;
  event.respondWith(caches.match(PAGE, { cacheName: CACHE }).then((kept) => kept ?? fetch(event.request)));
});
