import { parentPort } from "node:worker_threads";
import type { Tree } from "@yowasp/yosys";
import type { YosysJob, YosysReply } from "./run.js";

/** The log keeps this many bytes of its end, where the cause of a failure is. */
const LOG_BYTES = 16 * 2 ** 20;

async function run({ script, files }: YosysJob): Promise<YosysReply> {
  const chunks: Buffer[] = [];
  let held = 0;
  const record = (bytes: Uint8Array | null) => {
    if (!bytes) return;
    chunks.push(Buffer.from(bytes));
    held += bytes.length;
    if (held < 2 * LOG_BYTES) return;
    chunks.splice(0, chunks.length, Buffer.concat(chunks).subarray(-LOG_BYTES));
    held = LOG_BYTES;
  };
  const log = () => Buffer.concat(chunks).toString();
  try {
    const { runYosys } = await import("@yowasp/yosys");
    const streams = { stdout: record, stderr: record, decodeASCII: false };
    const tree = await runYosys(["-Q", "-T", "-s", "script.ys"], { ...files, "script.ys": script }, streams);
    return { log: log(), files: written(tree ?? {}, files) };
  } catch (error) {
    return { log: log(), files: {}, failure: error instanceof Error ? error.message : String(error) };
  }
}

function written(tree: Tree, given: YosysJob["files"]): Record<string, Uint8Array> {
  const files: Record<string, Uint8Array> = {};
  for (const [name, data] of Object.entries(tree)) {
    if (data instanceof Uint8Array && !(name in given) && name !== "script.ys") files[name] = data;
  }
  return files;
}

parentPort!.on("message", (job: YosysJob) => void run(job).then((reply) => parentPort!.postMessage(reply)));
