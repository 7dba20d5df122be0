import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { apiClient, sharedStack } from '@streamfiddle/testing';
import { expect, test } from 'vitest';

const read = (name) => readFileSync(new URL(`../../../docs/${name}`, import.meta.url), 'utf8');
const SEPARATOR = '--- next example ---';

test('the examples of docs/api.md print what the page says', async () => {
  const blocks = [...read('api.md').matchAll(/^```(sh|json)\n(.*?)^```/gms)];
  const script = blocks
    .map(([, kind, text]) => (kind === 'sh' ? text : `echo '${SEPARATOR}'`))
    .join('\n');
  const env = { ...process.env, URL: sharedStack().url, no_proxy: '*' };
  const { stdout } = await promisify(execFile)('bash', ['-euo', 'pipefail', '-c', script], { env });

  const shown = blocks
    .filter(([, kind]) => kind === 'json')
    .map(([, , text]) =>
      JSON.parse(text, (_key, value) => (value === '…' ? expect.anything() : value)),
    );
  expect(shown.length).toBeGreaterThan(5);
  expect(
    stdout
      .split(SEPARATOR)
      .slice(0, -1)
      .map((text) => JSON.parse(text)),
  ).toMatchObject(shown);
});

test('the OpenAPI document has every route that the page lists, with its shapes', async () => {
  const { openapi, paths } = (await apiClient().get('/api/openapi.json')).body;
  expect(openapi).toBe('3.1.0');
  const listed = [...read('api.md').matchAll(/^\| (GET|POST|DELETE) `(\/api\/[^`?]+)/gm)];
  expect(listed.length).toBeGreaterThan(10);
  for (const [, method, path] of listed)
    expect(paths[path]?.[method.toLowerCase()]?.summary, path).toBeTruthy();

  const { requestBody, responses } = paths['/api/runs'].post;
  expect(requestBody.content['application/json'].schema.required).toEqual(['query']);
  expect(responses[202].content['application/json'].schema.required).toEqual(['id', 'token']);
});

test('metrics count the runs that have ended', async () => {
  const api = apiClient();
  const finished = async () =>
    Number(/runs_ended_total\{status="finished"\} (\d+)/.exec((await api.get('/metrics')).body)[1]);
  const before = await finished();
  await api.runFiddle({ query: 'SELECT 1' });
  await expect.poll(finished, { timeout: 30_000 }).toBeGreaterThan(before);
});
