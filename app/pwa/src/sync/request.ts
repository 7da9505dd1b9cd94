/** One call to the server. Anything but the server's own JSON is a problem, never an answer. */

const TIMEOUT_MS = 30_000;

export type Problem = "unreachable" | "login_page" | "signed_out" | "server_error" | "server_full" | "storage";

export class SyncError extends Error {
  constructor(
    readonly problem: Problem,
    /** The server's own explanation, where it gave one. */
    readonly said = "",
    readonly status = 0,
  ) {
    super(said || problem);
  }
}

/** Whom to call, and as whom. */
interface Caller {
  server?: string;
  token?: string;
}

const underWay = new Set<AbortController>();

/** A call to an address that has gone would otherwise hold up the next until it timed out. */
export function abandonCalls(): void {
  for (const each of underWay) each.abort();
}

export function post<T extends { now: string }>(path: string, body: object, caller: Caller = {}) {
  const json = { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  return call<T>(path, { method: "POST", ...json }, caller, TIMEOUT_MS);
}

/** The answer, and the milliseconds to add to this phone's clock to get the server's. */
export function call<T extends { now: string }>(
  path: string,
  request: RequestInit,
  { server = "", token }: Caller,
  ms: number,
) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), ms);
  underWay.add(stop);
  const headers = { ...request.headers, ...(token && { Authorization: `Bearer ${token}` }) };
  return answerTo<T>(`${server}/api/v1/${path}`, { ...request, headers, signal: stop.signal }).finally(() => {
    clearTimeout(timer);
    underWay.delete(stop);
  });
}

async function answerTo<T>(address: string, request: RequestInit) {
  const response = await fetch(address, request).catch(unreachable);
  const arrived = Date.now();
  const answer = parse(await response.text().catch(unreachable));
  const said = typeof answer?.message === "string" ? answer.message : "";
  if (response.status === 401 || response.status === 403) throw new SyncError(said ? "signed_out" : "login_page", said);
  if (answer?.error === "disk_full") throw new SyncError("server_full", said, response.status);
  if (!response.ok) throw new SyncError("server_error", said, response.status);
  const serverNow = Date.parse(`${String(answer?.now).slice(0, 23)}Z`);
  if (Number.isNaN(serverNow)) throw new SyncError("login_page");
  return { answer: answer as T, offset: serverNow - arrived };
}

function unreachable(): never {
  throw new SyncError("unreachable");
}

function parse(body: string): Record<string, unknown> | undefined {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}
