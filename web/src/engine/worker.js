// A worker of the page. It has one engine, and does one job at a time.

import { Engine, sourceOfBytes } from "./engine.js";
import { sourceOfFile } from "./file_source.js";

/** @import { FromWorker, Job, Reply, Setup } from "./messages.js" */

/** @type {Engine} */
let engine;
/** Starting the engine takes a moment, and the messages after it wait here in order. */
let turn = Promise.resolve();

/** @param {FromWorker} message */
function post(message) {
  const content = "content" in message ? message.content : null;
  postMessage(message, { transfer: content instanceof Uint8Array ? [content.buffer] : [] });
}

/** @param {Job} job @returns {Reply} */
function run(job) {
  if (job.kind === "ask") {
    engine.avoided = new Map(job.avoid);
    return engine.ask(job.target, job.body, post);
  }
  const file = job.kind === "zip" ? job.file : null;
  const source = file && (file.content instanceof Blob ? sourceOfFile(file.content) : sourceOfBytes(file.content));
  const content = file && source ? engine.addToZip(file.name, file.date, source) : engine.endZip();
  return { kind: "reply", status: 200, content_type: "application/zip", file_name: null, warnings: [], content };
}

/** @param {Setup | Job} message */
async function handle(message) {
  try {
    if (message.kind === "module") engine = await Engine.start(message.module);
    else if (message.kind === "files") engine.addFiles(message.name, message.paths, message.files.map(sourceOfFile));
    else if (message.kind === "change") engine.ask(message.target, message.body);
    else post({ ...run(message), memory: engine.memoryBytes });
  } catch (error) {
    post({ kind: "crash", reason: error instanceof Error ? error.message : String(error), file: engine?.lastRead });
  }
}

addEventListener("message", ({ data }) => (turn = turn.then(() => handle(data))));
