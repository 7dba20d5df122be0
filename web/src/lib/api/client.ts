import { readStored, writeStored } from '$lib/ui/storage';

/** A refusal by the server, or (with status 0 and code `OFFLINE`) no answer at all. */
export class ApiError extends Error {
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.name = 'ApiError';
    this.status = status;
    this.code = code;
  }
}

export interface RequestOptions {
  token?: string | null | undefined;
  signal?: AbortSignal;
  accept?: string;
  /** For a route that honours `Idempotency-Key`: asks again if no answer comes, to no second effect. */
  once?: boolean;
  /** Gives up on an answer after this long. The server may still do what was asked. */
  waitMs?: number;
}

const RETRY_AFTER_MS = [300, 1000];
/** What a proxy answers when the server behind it has gone away. */
const GATEWAY_FAILURES = [502, 504];

/** The server will not let this token in, so asking again is of no use. */
export function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && [401, 403, 404].includes(error.status);
}

/** What to tell the user about anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function randomId(): string {
  return crypto.getRandomValues(new Uint32Array(4)).join('-');
}

/** Tells apart the people behind one address. Null where the browser cannot remember it. */
export function browserId(): string | null {
  const known = readStored<string>('client');
  if (known) return known;
  const made = randomId();
  return writeStored('client', made) ? made : null;
}

async function refusal(response: Response): Promise<ApiError> {
  // A proxy in front of the server answers with a page of its own.
  const body = (await response.json().catch(() => null)) as {
    error?: string;
    code?: string;
  } | null;
  const message = body?.error ?? `The server answered with status ${response.status}.`;
  return new ApiError(response.status, body?.code ?? 'UNAVAILABLE', message);
}

function unanswered(error: unknown, signal: AbortSignal | undefined): unknown {
  return signal?.aborted ? error : new ApiError(0, 'OFFLINE', 'The server cannot be reached.');
}

/** For answers that are not one JSON value. Throws as `api` does. */
export async function fetchApi(
  method: string,
  path: string,
  body: unknown,
  { token, signal, accept }: RequestOptions = {},
  idempotencyKey?: string,
): Promise<Response> {
  const headers = new Headers({ 'x-streamfiddle-client': browserId() ?? 'unknown' });
  if (idempotencyKey) headers.set('idempotency-key', idempotencyKey);
  if (token) headers.set('authorization', `Bearer ${token}`);
  if (accept) headers.set('accept', accept);
  const request: RequestInit = { method, headers, signal };
  if (body !== undefined) {
    const raw = body instanceof Blob;
    headers.set('content-type', raw ? 'application/octet-stream' : 'application/json');
    request.body = raw ? body : JSON.stringify(body);
  }
  const response = await fetch(path, request).catch((error: unknown) => {
    throw unanswered(error, signal);
  });
  if (!response.ok) throw await refusal(response);
  return response;
}

async function readAnswer<Answer>(response: Response, signal?: AbortSignal): Promise<Answer> {
  const text = await response.text().catch((error: unknown) => {
    throw unanswered(error, signal);
  });
  return (text === '' ? undefined : JSON.parse(text)) as Answer;
}

async function send<Answer>(
  method: string,
  path: string,
  body: unknown,
  options: RequestOptions = {},
): Promise<Answer> {
  if (options.waitMs !== undefined) {
    const { waitMs, ...rest } = options;
    const signal = AbortSignal.timeout(waitMs);
    return send<Answer>(method, path, body, { ...rest, signal }).catch((error: unknown) => {
      throw signal.aborted ? new ApiError(0, 'OFFLINE', 'The server is not answering.') : error;
    });
  }
  const key = options.once ? randomId() : undefined;
  const ask = async (): Promise<Answer> =>
    readAnswer(await fetchApi(method, path, body, options, key), options.signal);
  for (const pause of key ? RETRY_AFTER_MS : []) {
    try {
      return await ask();
    } catch (error) {
      const lost = error instanceof ApiError && [0, ...GATEWAY_FAILURES].includes(error.status);
      if (!lost || !navigator.onLine) throw error;
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  }
  return ask();
}

/** The HTTP API. Bodies go as JSON, except that a Blob goes as it is. */
export const api = {
  get: <Answer>(path: string, options?: RequestOptions): Promise<Answer> =>
    send('GET', path, undefined, options),
  post: <Answer = void>(path: string, body?: unknown, options?: RequestOptions): Promise<Answer> =>
    send('POST', path, body, options),
  put: <Answer = void>(path: string, body?: unknown, options?: RequestOptions): Promise<Answer> =>
    send('PUT', path, body, options),
  delete: (path: string, options?: RequestOptions): Promise<void> =>
    send('DELETE', path, undefined, options),
};
