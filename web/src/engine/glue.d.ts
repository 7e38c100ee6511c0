// The types of glue.js, which scripts/build-web generates from bindings/wasm/src/lib.rs.

export interface Host {
  read(file: number, offset: number, buffer: Uint8Array): string | undefined;
  write(bytes: Uint8Array): void;
  tell(message: string): void;
  wantsProgress(): boolean;
  now(): number;
  ofLocalTime(seconds: number): number;
  panicked(message: string): void;
}

export interface View {
  add(first: number, paths: string[], sizes: Float64Array): void;
  answer(target: string, body: string | undefined): void;
}

export interface Zip {
  add(name: string, date: number | null, file: number, size: number): void;
  finish(): void;
}

export interface Glue {
  (options: { module_or_path: WebAssembly.Module }): Promise<{ memory: WebAssembly.Memory }>;
  connect(host: Host): void;
  View: new (name: string, first: number, paths: string[], sizes: Float64Array) => View;
  Zip: { start(): Zip };
}

export function makeGlue(): Glue;
