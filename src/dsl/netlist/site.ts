import { fileURLToPath } from "node:url";
import type { Location } from "../../base/errors.js";
import { cached } from "../../base/memo.js";

/** A call in the user's source, or a line of an imported file. One object stands for every run of that call. */
export interface Site extends Location {
  /** The function or method called. */
  readonly callee?: string;
  /**
   * The variables that take the call's result, filled in once the source has been read. The key is "" for the
   * whole result, and the index or property for a destructured part.
   */
  variables?: Readonly<Record<string, string>>;
}

type Callee = (...args: never[]) => unknown;

const scripts = new Map<string, { hash: string; sites: Map<number, Site> }>();
const firstFrame = (_: Error, frames: NodeJS.CallSite[]) => frames[0];

/**
 * Where `callee` was called from. A raw frame is cheap, and only identifies the call. The first time that a call is
 * seen, the stack is formatted as well, so that whichever loader is running applies its source map.
 */
export function callSite(callee: Callee): Site {
  const frame = captureFrame(callee, firstFrame) as NodeJS.CallSite | undefined;
  const file = frame?.getFileName();
  if (!frame || !file) return { file: "<unknown>" };
  const hash = frame.getScriptHash();
  let script = scripts.get(file);
  if (script?.hash !== hash) scripts.set(file, (script = { hash, sites: new Map() }));
  return cached(script.sites, frame.getPosition(), () => {
    const formatted = String(captureFrame(callee, Error.prepareStackTrace));
    const match = /\n\s*at (?:[^(\n]* \()?(.+):(\d+):(\d+)\)?$/.exec(formatted);
    const [, path, line, column] = match ?? ["", file, frame.getLineNumber(), frame.getColumnNumber()];
    return {
      file: path.startsWith("file:") ? fileURLToPath(path) : path,
      line: Number(line),
      column: Number(column),
      callee: callee.name,
    };
  });
}

function captureFrame(callee: Callee, prepare: typeof Error.prepareStackTrace): unknown {
  const { stackTraceLimit, prepareStackTrace } = Error;
  Error.stackTraceLimit = 1;
  Error.prepareStackTrace = prepare;
  try {
    const holder: { stack?: unknown } = {};
    Error.captureStackTrace(holder, callee);
    return holder.stack;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
    Error.prepareStackTrace = prepareStackTrace;
  }
}

const ownCode = fileURLToPath(new URL("../..", import.meta.url));

/** Is the site in a file of the user's, as opposed to Lollipop's own library? */
export function isUserSite(site: Location): boolean {
  return !site.file.startsWith(ownCode) && site.file !== "<unknown>";
}
