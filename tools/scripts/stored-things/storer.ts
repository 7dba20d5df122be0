import { Problem } from '@streamfiddle/cli';
import type { Answer, ApiClient } from '@streamfiddle/testing';

/** Where a stored thing can be read. */
export interface Reading {
  path: string;
  token?: string;
  /** If it is not 200. */
  status?: number;
  /** The fields to hold later releases to, where others tell of Redis or may be reworded. */
  lasting?: string[];
}

/** The API, for requests that must succeed. */
export interface Storer {
  api: ApiClient;
  post: <Key extends string>(
    path: string,
    body: object,
    token?: string,
  ) => Promise<Record<Key, string>>;
  put: (path: string, body: object, token: string) => Promise<unknown>;
  delete: (path: string, token: string) => Promise<unknown>;
  read: (reading: Reading) => Promise<unknown>;
}

async function bodyOf<Body>(path: string, answer: Promise<Answer<Body>>): Promise<Body> {
  const { status, body } = await answer;
  if (status >= 300) throw new Problem(`${path} answered ${JSON.stringify(body)}`);
  return body;
}

function picked(value: unknown, fields: string[]): unknown {
  if (Array.isArray(value)) return value.map((item) => picked(item, fields));
  return Object.fromEntries(Object.entries(value as object).filter(([it]) => fields.includes(it)));
}

export function storerOf(api: ApiClient): Storer {
  return {
    api,
    post: <Key extends string>(path: string, body: object, token?: string) =>
      bodyOf(path, api.post<Record<Key, string>>(path, body, { token })),
    put: (path, body, token) => bodyOf(path, api.put(path, body, { token })),
    delete: (path, token) => bodyOf(path, api.delete(path, { token })),
    async read({ path, token, status = 200, lasting }) {
      const { body, ...answer } = await api.get<unknown>(path, { token });
      if (answer.status !== status) throw new Problem(`${path} answered ${JSON.stringify(body)}`);
      return lasting ? picked(body, lasting) : body;
    },
  };
}
