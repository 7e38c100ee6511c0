// Chooses the backend. No module outside this folder knows which one it is.
// In parapara.html, browser.js takes this module's place.

import { galleryBackend } from "./gallery.js";
import { httpBackend } from "./http.js";

/** @import { Backend } from "./interface.js" */

/** @type {Backend} */
export const backend = document.documentElement.dataset.backend === "gallery" ? galleryBackend() : httpBackend;
