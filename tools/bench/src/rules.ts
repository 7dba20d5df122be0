import type { Page } from '@playwright/test';
import type { Fiddle } from '@streamfiddle/core/fiddles';
import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { STREAM_SPEED, type LiveSetup, type Rule, type Stream } from '@streamfiddle/core/rules';
import { writeCsv } from '@streamfiddle/table-data/cells';
import { apiClient, until, type ApiClient, type StackProcess } from '@streamfiddle/testing';
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { framesDuring, withBrowser } from './browser';
import { markdownTable, median, milliseconds, quantile, timed, times } from './figures';
import { footprintOf, megabytes } from './footprint';
import { connectViewer, type Viewer } from './viewer';

const EXAMPLE = 'fraud-rules';
const ROUNDS = 25;
const WARM_UP_ROUNDS = 5;
const RULES = 10;
const EVENTS_PER_SECOND = 1000;
const MINUTES = 5;
const MINUTE_MS = 60_000;

interface LiveRoom {
  api: ApiClient;
  link: string;
  path: string;
  token: string;
  viewer: Viewer;
  example: Fiddle & { live: LiveSetup };
}

async function openRoom(url: string, viewer: Viewer): Promise<LiveRoom> {
  const api = apiClient(url);
  const examples = await api.get<(LiveRoom['example'] & { id: string })[]>('/api/examples');
  const example = examples.body.find(({ id }) => id === EXAMPLE);
  if (!example) throw new Error(`There is no example ${EXAMPLE}.`);
  const { body } = await api.post<{ id: string; editToken: string }>('/api/rooms', {
    example: EXAMPLE,
  });
  const { id, editToken: token } = body;
  const link = `${url}/r/${id}#${token}`;
  const room = { api, link, path: `/api/rooms/${id}`, token, viewer, example };
  await deleteRules(room);
  return room;
}

async function deleteRules(room: LiveRoom): Promise<void> {
  for (const { id } of await listRules(room))
    await room.api.delete(`${room.path}/rules/${id}`, room);
}

async function listRules(room: LiveRoom): Promise<Rule[]> {
  return (await room.api.get<Rule[]>(`${room.path}/rules`, room)).body;
}

async function addRule(room: LiveRoom, sql: string, from: 'start' | 'now'): Promise<Rule> {
  return (await room.api.post<Rule>(`${room.path}/rules`, { name: 'Rule', sql, from }, room)).body;
}

async function setStream(room: LiveRoom, change: object): Promise<Stream> {
  return (await room.api.put<Stream>(`${room.path}/stream`, change, room)).body;
}

/** Milliseconds from adding a rule to its first alert at a Socket.IO client. */
async function timeRule(room: LiveRoom, sql: string): Promise<number> {
  const start = performance.now();
  const { id, runId } = await addRule(room, sql, 'start');
  let alertAt: number | undefined;
  await room.viewer.watch(runId, ({ type }) => {
    if (type !== 'rows' || alertAt !== undefined) return;
    alertAt = performance.now();
    void room.api.delete(`${room.path}/rules/${id}`, room);
  });
  return (alertAt ?? NaN) - start;
}

/** The ordinary run has the same query, and the stream's latest events as its table data. */
async function benchFirstAlert(room: LiveRoom): Promise<string> {
  // The thirteenth payment is the first large one.
  await until(async () => (await setStream(room, {})).emitted >= 13);
  const { columns, recent } = await setStream(room, { running: false });
  const { schema, live } = room.example;
  const data = {
    [live.table]: writeCsv(
      columns.map(({ name }) => name),
      recent.map(({ values }) => values),
    ),
  };
  const newQuery = (): string =>
    `SELECT * FROM ${live.table} WHERE paymentAmount > 10000 AND paymentType <> '${randomUUID()}'`;

  const [rules, runs]: [number[], number[]] = [[], []];
  for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
    rules.push(await timeRule(room, newQuery()));
    runs.push(await room.viewer.run({ schema, data, query: newQuery(), rows: 1 }));
  }
  const [rule, run] = [median(rules.slice(WARM_UP_ROUNDS)), median(runs.slice(WARM_UP_ROUNDS))];
  return markdownTable(
    [`Median of ${ROUNDS}`, 'Rule', 'Ordinary run', 'Ratio', 'Target'],
    [
      [
        'Request to first alert',
        milliseconds(rule),
        milliseconds(run),
        times(rule / run),
        'at most 2x',
      ],
    ],
  );
}

/** The kept history is then at its largest, as in a room that has been flowing for long. */
async function fillHistory(room: LiveRoom): Promise<void> {
  await setStream(room, { running: true, eventsPerSecond: STREAM_SPEED.most });
  while ((await setStream(room, {})).emitted < DEFAULT_LIMITS.streamHistoryEvents) await sleep(500);
  await setStream(room, { running: false });
}

/** Each preset in turn, with the room's Live view open in a browser. */
async function benchHold(room: LiveRoom, page: Page, stackPid: number): Promise<string> {
  await page.goto(room.link);
  await fillHistory(room);
  const { presets } = room.example.live;
  let alerts = 0;
  for (let count = 0; count < RULES; count++) {
    const { runId } = await addRule(room, presets[count % presets.length]?.sql ?? '', 'now');
    room.viewer
      .watch(runId, (event) => (alerts += event.type === 'rows' ? event.rows.length : 0))
      .catch(() => undefined);
  }
  await until(async () =>
    (await listRules(room)).every(({ status, lag }) => status === 'running' && lag === 0),
  );
  await setStream(room, { running: true, eventsPerSecond: EVENTS_PER_SECOND });
  await page.getByRole('list', { name: 'Alerts' }).getByRole('listitem').first().waitFor();

  const rows: string[][] = [];
  for (let minute = 1; minute <= MINUTES; minute++) {
    const frames = framesDuring(page, MINUTE_MS);
    const [lags, answers]: [number[], number[]] = [[], []];
    for (const end = performance.now() + MINUTE_MS; performance.now() < end;) {
      await sleep(500);
      let rules: Rule[] = [];
      answers.push(await timed(async () => (rules = await listRules(room))));
      const broken = rules.find(({ status }) => status !== 'running');
      if (broken) throw new Error(`A rule is ${broken.status}. ${broken.error?.message ?? ''}`);
      lags.push(...rules.map(({ lag }) => lag));
    }
    const { engine, rest } = footprintOf(stackPid);
    const figures = [minute, alerts, median(lags), quantile(lags, 0.99)].map(String);
    rows.push([
      ...figures,
      milliseconds(quantile(answers, 0.95)),
      milliseconds(quantile(await frames, 0.95)),
      megabytes(engine),
      megabytes(rest),
    ]);
  }
  await deleteRules(room);
  const header = [
    'Minute',
    'Alerts so far',
    'Median lag',
    'p99 lag',
    'p95 API answer',
    'p95 frame',
    'Engine',
    'All else',
  ];
  return `${RULES} rules at ${EVENTS_PER_SECOND} events a second; lag is in events.\n\n${markdownTable(header, rows)}`;
}

export async function benchRules(stack: Pick<StackProcess, 'url' | 'pid'>): Promise<string> {
  const viewer = await connectViewer(stack.url);
  try {
    const firstAlert = await benchFirstAlert(await openRoom(stack.url, viewer));
    const hold = await withBrowser(async (browser) =>
      benchHold(await openRoom(stack.url, viewer), await browser.newPage(), stack.pid),
    );
    return `${firstAlert}\n\n${hold}`;
  } finally {
    viewer.close();
  }
}
