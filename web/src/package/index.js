// The npm package's module. `types.d.ts` documents it.

import { bytesOf, jsonOf } from "../engine/collector.js";
import { Engine, EngineCrash, sourceOfBytes } from "../engine/engine.js";
import { queryString } from "../query_string.js";
import { loadModule, useEngine } from "./load_module.js";

/** @import { Entry, Info } from "../backend/data.js" */
/** @import { Params } from "../query_string.js" */
/** @import { ConvertOptions, Document, Fault, FileData, Target } from "./types.js" */

export { useEngine };

export class ParaparaError extends Error {
  name = "ParaparaError";
}

const NEED_FFMPEG = ["mkv", "webm", "mp3"];
/** Each option, with its parameter in docs/page.md. @type {Record<string, string>} */
const PARAMETERS = {
  ...Object.fromEntries("to scale frame thumbnail crop hide salvage share canvas loudness cell animation sequence wave seconds palette tiles cells multicells animations bank waves texture text".split(" ").map((name) => [name, name])),
  minSeconds: "min_seconds",
  texturePalette: "texture_palette",
  noTags: "no_tags",
};

/** A file and its companions, with an engine of their own. Its memory is freed with the last document that uses it. */
class Files {
  /** @type {Promise<Engine> | undefined} */
  #engine;
  #files;

  /** @param {Map<string, Uint8Array>} files */
  constructor(files) {
    this.#files = files;
  }

  async #start() {
    const engine = await Engine.start(await loadModule());
    engine.addFiles("files", [...this.#files.keys()], [...this.#files.values()].map(sourceOfBytes));
    return engine;
  }

  /** @param {string} route @param {Params} params @returns {Promise<import("../engine/messages.js").Reply>} */
  async ask(route, params) {
    const starting = (this.#engine ??= this.#start());
    const engine = await starting;
    // Another call may have stopped this engine meanwhile.
    if (starting !== this.#engine) return this.ask(route, params);
    try {
      const reply = engine.ask(`/api/${route}?${queryString(params)}`);
      if (reply.status >= 400) throw new ParaparaError((await jsonOf(reply.content)).error);
      return reply;
    } catch (error) {
      if (!(error instanceof EngineCrash)) throw error;
      this.#engine = undefined;
      throw new ParaparaError(error.message);
    }
  }
}

/** @param {Omit<ConvertOptions, "onWarning">} options @returns {Params} */
function parametersOf(options) {
  const parameter = (/** @type {[string, unknown]} */ [name, value]) => {
    if (!Object.hasOwn(PARAMETERS, name)) throw new TypeError(`${name} is not an option`);
    return [PARAMETERS[name], typeof value === "boolean" ? Number(value) : value?.toString()];
  };
  return Object.fromEntries(Object.entries(options).map(parameter));
}

/** @param {Files} files @param {string} wanted @returns {Promise<Document>} */
async function documentAt(files, wanted) {
  /** @type {Info} */
  const { name, path, format, title, fields, check, error, ...rest } = await jsonOf((await files.ask("info", { p: wanted })).content);
  const targets = /** @type {Target[]} */ (rest.targets.filter((to) => !NEED_FFMPEG.includes(to)));
  const faults = check?.faults.map(({ severity, message }) => ({ severity, message })) ?? (error ? [{ severity: "fatal", message: error }] : []);
  return {
    name,
    path,
    format,
    title: title ?? "",
    targets,
    info: { ...fields },
    faults: /** @type {Fault[]} */ (faults),

    async convert({ onWarning, ...options } = {}) {
      const to = options.to ?? targets[0];
      if (!to) throw new ParaparaError(error ?? `${name} is no picture or sound${rest.has_members ? "; convert one of its members" : ""}`);
      const { content, warnings } = await files.ask("convert", { p: path, ...parametersOf({ ...options, to }) });
      for (const warning of warnings) {
        if (onWarning) onWarning(warning);
        else console.warn(`${name}: ${warning}`);
      }
      return bytesOf(content);
    },

    bytes: async ({ decompressed } = {}) => bytesOf((await files.ask("raw", { p: path, unpacked: decompressed ? 1 : null })).content),

    async members() {
      /** @type {{entries: Entry[]}} */
      const { entries } = await jsonOf((await files.ask("list", { p: path })).content);
      return entries.map(({ name, format, size, has_members }) => ({ name, format, size: size ?? 0, hasMembers: has_members }));
    },

    member: (inner) => documentAt(files, `${path}/${inner}`),
  };
}

/** A copy, so that the caller may reuse its buffer. @param {FileData} data */
async function copyOf(data) {
  if (data instanceof Blob) return new Uint8Array(await data.arrayBuffer());
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength).slice();
  if (data instanceof ArrayBuffer) return new Uint8Array(data.slice(0));
  throw new TypeError("a file's content must be a Uint8Array, an ArrayBuffer or a Blob");
}

/** @param {string} path */
function fileNameOf(path) {
  return path.split(/[/\\]/).at(-1)?.replace(/^\.*$|\uFFFD/g, "_") ?? "_";
}

/** @type {typeof import("./types.js").open} */
export async function open(data, { name = Reflect.get(Object(data), "name") ?? "file", companions = {} } = {}) {
  const named = [...Object.entries(companions), /** @type {const} */ ([name, data])];
  const files = new Map(await Promise.all(named.map(async ([path, content]) => /** @type {const} */ ([fileNameOf(path), await copyOf(content)]))));
  const document = await documentAt(new Files(files), fileNameOf(name));
  if (document.format === null) throw new ParaparaError(`${document.name}: ${document.faults[0]?.message ?? "not a format that parapara knows"}`);
  return document;
}

/** @type {typeof import("./types.js").convert} */
export async function convert(data, { name, companions, ...options } = {}) {
  return (await open(data, { name, companions })).convert(options);
}
