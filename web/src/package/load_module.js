// Finds and compiles the engine, once.

/** @type {URL | string | BufferSource | WebAssembly.Module | undefined} */
let given;
/** @type {Promise<WebAssembly.Module> | undefined} */
let compiled;

/** @type {typeof import("./types.js").useEngine} */
export function useEngine(engine) {
  given = engine;
  compiled = undefined;
}

async function compile() {
  const engine = given ?? new URL("./engine.wasm", import.meta.url);
  if (engine instanceof ArrayBuffer || ArrayBuffer.isView(engine)) return WebAssembly.compile(/** @type {BufferSource} */ (engine));
  if (!(engine instanceof URL) && typeof engine !== "string") return engine;
  // Node.js cannot fetch a file. Its module is not imported, because a bundler for browsers would then look for it.
  const files = Reflect.get(globalThis, "process")?.getBuiltinModule?.("node:fs/promises");
  if (files && !/^https?:/.test(String(engine))) return WebAssembly.compile(await files.readFile(engine));
  const response = await fetch(engine);
  if (!response.ok) throw new Error(`parapara's engine cannot be loaded from ${engine}: status ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
}

export function loadModule() {
  compiled ??= compile().catch((error) => {
    compiled = undefined;
    throw error;
  });
  return compiled;
}
