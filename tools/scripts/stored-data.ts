import { exitWith, Problem, productVersion, ROOT } from '@streamfiddle/cli';
import { apiClient, runCommand, spawnStack, type ApiClient } from '@streamfiddle/testing';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildStale } from './stale-builds';

// Records a backup of this release, and what its API answers, for later releases to be held to.

interface Reading {
  path: string;
  token?: string;
}

const FIDDLE = {
  schema: `CREATE TABLE clicks (name STRING, id BIGINT, ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND);`,
  query: 'SELECT name, MAX(id) AS id FROM clicks GROUP BY name; -- 雪 🙂',
  data: {
    clicks: `name,id,ts
雪,1,2024-01-01 10:00:01
,2,2024-01-01 10:00:02
雪,9007199254740993,2024-01-01 10:00:11
`,
  },
};

const LESSON = `# Counting

\`\`\`sql schema
CREATE TABLE clicks (name STRING);
\`\`\`

\`\`\`csv data clicks
name
ann
\`\`\`

## A first look

\`\`\`sql query
SELECT * FROM clicks;
\`\`\`
`;

/** Stores one of everything, and says where each can be read. */
async function populate(api: ApiClient): Promise<Reading[]> {
  async function create<Key extends string>(
    path: string,
    request: object,
    token?: string,
  ): Promise<Record<Key, string>> {
    const { status, body } = await api.post<Record<Key, string>>(path, request, { token });
    if (status >= 300) throw new Problem(`${path} answered ${JSON.stringify(body)}`);
    return body;
  }

  const run = await api.runFiddle({ ...FIDDLE, trace: true });
  const { shortCode } = await create<'shortCode'>('/api/fiddles', { ...FIDDLE, runId: run.id });

  const room = await create<'id' | 'editToken' | 'viewToken'>('/api/rooms', FIDDLE);
  const roomRun = await create<'id'>(`/api/rooms/${room.id}/runs`, FIDDLE, room.editToken);
  await api.awaitRun(roomRun.id);

  const { schema, data, query: solution } = FIDDLE;
  const task = { title: 'Latest', prompt: 'Find it.', schema, data, hiddenData: [data], solution };
  const exercise = await create<'id' | 'token'>('/api/exercises', task);

  const lesson = await create<'id' | 'token'>('/api/lessons', { markdown: LESSON });
  const taught = { lesson: lesson.id, lessonToken: lesson.token };
  const workshop = await create<'code' | 'token'>('/api/workshops', taught);
  await create(`/api/workshops/${workshop.code}/learners`, { name: 'Ann' });

  return [
    { path: `/api/fiddles/${shortCode}` },
    { path: `/api/runs/${run.id}` },
    { path: `/api/runs/${roomRun.id}` },
    { path: `/api/rooms/${room.id}`, token: room.viewToken },
    { path: `/api/rooms/${room.id}/versions`, token: room.editToken },
    { path: `/api/exercises/${exercise.id}`, token: exercise.token },
    { path: `/api/lessons/${lesson.id}/markdown`, token: lesson.token },
    { path: `/api/workshops/${workshop.code}`, token: workshop.token },
  ];
}

await exitWith(async () => {
  await buildStale();
  const stack = await spawnStack();
  const api = apiClient(stack.url);
  const answers = [];
  for (const { path, token } of await populate(api)) {
    const { status, body } = await api.get(path, { token });
    if (status !== 200) throw new Problem(`${path} answered ${JSON.stringify(body)}`);
    answers.push({ path, token, body });
  }

  const name = join(ROOT, 'cli', 'stored-data', productVersion());
  writeFileSync(`${name}.json`, `${JSON.stringify(answers, null, 2)}\n`);
  const env = { STREAMFIDDLE_HOME: stack.home };
  const { status, output } = await runCommand(['backup', `${name}.backup`], { env });
  console.error(output.trim());
  await stack.close();
  return status ?? 1;
});
