// Hands a file to the browser to save.

/** A browser does not say when it has read a saved blob, so its URL is kept for this long. */
const BLOB_LIFETIME_MS = 60_000;

/** @param {string | Blob} content A URL, or the bytes. @param {string} fileName Empty if the response names the file. */
export function startDownload(content, fileName) {
  const href = typeof content === "string" ? content : URL.createObjectURL(content);
  const link = Object.assign(document.createElement("a"), { href, download: fileName });
  // A browser shows a file that is on disk instead of saving it. A new tab keeps the page open.
  if (link.protocol === "file:") link.target = "_blank";
  link.click();
  if (href !== content) setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFETIME_MS);
}
