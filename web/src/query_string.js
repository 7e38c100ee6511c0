// The query string of a request, and of the part of the address after `#`.

/** @typedef {Record<string, string | number | null | undefined>} Params */

/** @param {Params} params Null and undefined values are left out. */
export function queryString(params) {
  const given = Object.entries(params).filter(([, value]) => value !== null && value !== undefined);
  return given.map(([key, value]) => `${key}=${encodeURIComponent(String(value)).replaceAll("%2F", "/")}`).join("&");
}
