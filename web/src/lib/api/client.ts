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
}

/** The server will not let this token in, so asking again is of no use. */
export function isRefusal(error: unknown): boolean {
  return error instanceof ApiError && [401, 403, 404].includes(error.status);
}

/** What to tell the user about anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Tells apart the people behind one address, so that the queue can take turns between them. */
function clientId(): string {
  const known = readStored<string>('client');
  if (known) return known;
  const made = crypto.getRandomValues(new Uint32Array(3)).join('-');
  return writeStored('client', made) ? made : 'unknown';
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

/** For answers that are not one JSON value. Throws as `api` does. */
export async function fetchApi(
  method: string,
  path: string,
  body: unknown,
  { token, signal, accept }: RequestOptions = {},
): Promise<Response> {
  const headers = new Headers({ 'x-streamfiddle-client': clientId() });
  if (token) headers.set('authorization', `Bearer ${token}`);
  if (accept) headers.set('accept', accept);
  const request: RequestInit = { method, headers, signal };
  if (body !== undefined) {
    const raw = body instanceof Blob;
    headers.set('content-type', raw ? 'application/octet-stream' : 'application/json');
    request.body = raw ? body : JSON.stringify(body);
  }
  const response = await fetch(path, request).catch((error: unknown) => {
    throw signal?.aborted ? error : new ApiError(0, 'OFFLINE', 'The server cannot be reached.');
  });
  if (!response.ok) throw await refusal(response);
  return response;
}

async function send<Answer>(...request: Parameters<typeof fetchApi>): Promise<Answer> {
  const text = await (await fetchApi(...request)).text();
  return (text === '' ? undefined : JSON.parse(text)) as Answer;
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
