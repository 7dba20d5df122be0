import type { RunRequestInput } from '@streamfiddle/core/runs';
import type { Verdict } from '@streamfiddle/teaching/exercises';
import { apiClient, until, type ApiClient, type Run, type RunTicket } from '@streamfiddle/testing';
import { randomUUID } from 'node:crypto';
import { markdownTable, median, milliseconds, timed, times } from './figures';

const LEARNERS = 30;
const ROUNDS = 5;
const LESSON = 'windows';
const PAGE = `${LESSON}/ten-minutes-at-a-time`;

interface Classroom {
  api: ApiClient;
  path: string;
  tokens: string[];
  /** The exercise's fiddle, as a pad starts with it. */
  fiddle: RunRequestInput;
}

async function post<Body>(
  api: ApiClient,
  path: string,
  body: object,
  token?: string,
): Promise<Body> {
  const answer = await api.post<Body>(path, body, { token });
  if (answer.status >= 300) throw new Error(`${path} refused: ${JSON.stringify(answer.body)}`);
  return answer.body;
}

async function assemble(api: ApiClient): Promise<Classroom> {
  const { code } = await post<{ code: string }>(api, '/api/workshops', { lesson: LESSON });
  const path = `/api/workshops/${code}`;
  const tokens: string[] = [];
  let room: RunTicket | undefined;
  for (let number = 1; number <= LEARNERS; number++) {
    const { token } = await post<{ token: string }>(api, `${path}/learners`, {
      name: `Learner ${number}`,
    });
    room = await post<RunTicket>(api, `${path}/rooms`, { page: PAGE }, token);
    tokens.push(token);
  }
  const { body: fiddle } = await api.get<RunRequestInput>(`/api/rooms/${room?.id ?? ''}`, room);
  return { api, path, tokens, fiddle };
}

/** A right answer, which costs the most to check, in words that no cache has seen. */
function newAnswer(): string {
  return `SELECT window_start, shop, SUM(cups)
    FROM TUMBLE(TABLE orders, DESCRIPTOR(placed_at), INTERVAL '10' MINUTE)
    WHERE shop <> '${randomUUID()}'
    GROUP BY window_start, window_end, shop`;
}

async function runOnce({ api, fiddle }: Classroom): Promise<Run> {
  const run = await api.runFiddle({ ...fiddle, query: newAnswer() });
  if (run.status !== 'finished') throw new Error(`A run failed: ${JSON.stringify(run.error)}`);
  return run;
}

async function checkOnce({ api, path }: Classroom, token: string): Promise<void> {
  const verdict = await post<Verdict>(
    api,
    `${path}/attempts`,
    { page: PAGE, query: newAnswer() },
    token,
  );
  if (!verdict.passed) throw new Error(`A right answer failed: ${verdict.message}`);
}

async function timeSingleRuns(classroom: Classroom): Promise<{ ms: number; queued: number }> {
  const samples: number[] = [];
  const ids: string[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    samples.push(await timed(async () => ids.push((await runOnce(classroom)).id)));
  }
  const logs = await Promise.all(ids.map((id) => classroom.api.events(id)));
  const queued = logs.filter((log) => log.some(({ type }) => type === 'queued')).length;
  return { ms: median(samples), queued };
}

async function whileHeldOpen<Result>(
  classroom: Classroom,
  work: () => Promise<Result>,
): Promise<Result> {
  const { api, tokens, fiddle } = classroom;
  const held = await Promise.all(
    tokens.map(() => api.startRun({ ...fiddle, query: newAnswer(), keepOpen: true })),
  );
  const read = (): Promise<Run[]> =>
    Promise.all(held.map(async ({ id }) => (await api.get<Run>(`/api/runs/${id}`)).body));
  try {
    await until(async () => (await read()).every(({ waiting }) => waiting?.length), {
      timeoutMs: 120_000,
      what: 'the open runs to have read their data',
    });
    const result = await work();
    if ((await read()).some(({ status }) => status !== 'running')) {
      throw new Error('A run that should have stayed open has ended.');
    }
    return result;
  } finally {
    await Promise.all(held.map((ticket) => api.stopRun(ticket)));
    await Promise.all(held.map(({ id }) => api.awaitRun(id)));
  }
}

/** Times a class of thirty behind one address. Throws if any of them is refused. */
export async function benchWorkshop(url: string): Promise<string> {
  const classroom = await assemble(apiClient(url));
  const runAll = (): Promise<unknown> =>
    Promise.all(classroom.tokens.map(() => runOnce(classroom)));
  const checkAll = (): Promise<unknown> =>
    Promise.all(classroom.tokens.map((token) => checkOnce(classroom, token)));

  // The first round warms the engine on this query, and computes the solution.
  await checkAll();
  const runs: number[] = [];
  const checks: number[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    runs.push(await timed(runAll));
    checks.push(await timed(checkAll));
  }
  const alone = await timeSingleRuns(classroom);
  const crowded = await whileHeldOpen(classroom, () => timeSingleRuns(classroom));

  const compared = (ms: number, baseline: number): string[] => [
    milliseconds(ms),
    milliseconds(baseline),
    times(ms / baseline),
  ];
  return markdownTable(
    [`Median of ${ROUNDS}`, 'Time', 'Baseline', 'Ratio', 'Target'],
    [
      [
        `${LEARNERS} different right answers checked at once, against ${LEARNERS} plain runs`,
        ...compared(median(checks), median(runs)),
        'at most 3x, none refused',
      ],
      [
        `One run while ${LEARNERS} are held open, against one alone`,
        ...compared(crowded.ms, alone.ms),
        `never queued (${crowded.queued} of ${ROUNDS} were)`,
      ],
    ],
  );
}
