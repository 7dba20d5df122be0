import type { Validation } from '@streamfiddle/core/validation';
import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { apiClient, type Health } from '../api-client';
import { watchRun } from '../run-watcher';
import { until } from '../until';
import { pick, seededRandom, shuffled, type Actor, type Random } from './actor';
import { LARGE_REQUESTS } from './large-requests';
import { learner } from './learner';
import { newcomer, PATIENCE, startAs, visitor } from './people';
import { ruleKeeper } from './rule-keeper';
import { RUNAWAYS, UNSTOPPABLE, type Runaway } from './runaway-sql';

export { RUNAWAYS, UNSTOPPABLE };

export interface RunawayPlan {
  seed: number;
  learners: number;
  /** Leaves out what takes long, even when the budgets are small. */
  quick: boolean;
  report?: (message: string) => void;
}

export interface RunawayOutcome {
  runaways: number;
  sentEvents: number;
  newRuns: number;
  longestNewRunMs: number;
  longestAnswerMs: number;
  /** Every promise that was broken, other than about time. */
  findings: string[];
}

/** One thing that someone does, and what must come of it. */
interface Trouble {
  name: string;
  cause(url: string): Promise<string>;
  reason: RegExp;
}

const AT_ONCE = 3;
const THINK_MS = { learner: 2000, newcomer: 200, visitor: 50 };

/** Gives how it ended, in words. */
async function letLoose(
  { name, fiddle, typed }: Runaway,
  url: string,
  stopMs?: number,
): Promise<string> {
  const api = apiClient(url);
  if (typed) {
    const { body } = await api.post<Validation>('/api/checks', fiddle);
    return body.error?.message ?? JSON.stringify(body);
  }
  const ticket = await startAs(name.replaceAll(' ', '-'), url, fiddle);
  const watcher = await watchRun(ticket.id, { url });
  if (stopMs !== undefined) {
    await watcher.until(({ jobs }) => jobs.length, PATIENCE);
    await sleep(stopMs);
    await api.stopRun(ticket);
  }
  const { status, stopReason, error } = await watcher.ended(PATIENCE);
  const again = watcher.events.some(({ type }) => type === 'restarted');
  return again ? 'It was run again.' : `${status} ${stopReason ?? error?.message ?? ''}`;
}

function troubleOf(runaway: Runaway): Trouble {
  return { ...runaway, cause: (url) => letLoose(runaway, url) };
}

function troublesOf({ quick }: RunawayPlan): Trouble[] {
  if (quick) return RUNAWAYS.filter((runaway) => runaway.quick).map(troubleOf);
  const named = (name: string): Runaway => RUNAWAYS.find((it) => it.name === name) as Runaway;
  const cases = named('500 nested CASEs');
  return [
    ...RUNAWAYS.filter((runaway) => runaway !== cases).map(troubleOf),
    ...LARGE_REQUESTS.map((it): Trouble => ({
      ...it,
      cause: (url) => it.send(apiClient(url), url),
    })),
    {
      name: 'a pattern that backtracks, then Stop',
      cause: (url) => letLoose(named('a pattern that backtracks'), url, 500),
      reason: /^stopped user/,
    },
    {
      name: `three times ${cases.name}`,
      cause: async (url) =>
        (await Promise.all([1, 2, 3].map(() => letLoose(cases, url)))).join('\n'),
      reason: /^(failed .*(planning|memory).*\n?){3}$/,
    },
  ];
}

/** Lets runaways loose beside a class at work, then checks that only they came to harm. */
export async function runRunaways(urls: string[], plan: RunawayPlan): Promise<RunawayOutcome> {
  const random = seededRandom(plan.seed);
  const own = (): Random => seededRandom(Math.floor(random() * 2 ** 31));
  const url = (): string => pick(urls, random);
  const troubles = shuffled(troublesOf(plan), random);
  const [rules, ...learners] = await Promise.all([
    ruleKeeper(url()),
    ...Array.from({ length: plan.learners }, (_, number) => learner(url(), number, own())),
  ]);
  const [runs, requests] = [newcomer(url()), visitor(url(), plan.report)];
  const actors = [rules, runs, requests, ...learners];

  const calm = new AbortController();
  setMaxListeners(0, calm.signal);
  async function keepActing(actor: Actor, thinkMs: number, chance = own()): Promise<void> {
    while (!calm.signal.aborted) {
      await actor.act();
      await sleep(2 * thinkMs * chance(), undefined, calm).catch(() => undefined);
    }
  }
  const working = [
    keepActing(runs, THINK_MS.newcomer),
    keepActing(requests, THINK_MS.visitor),
    ...learners.map((actor) => keepActing(actor, THINK_MS.learner)),
  ];

  const findings: string[] = [];
  let runaways = 0;
  async function see(trouble: Trouble): Promise<void> {
    const began = performance.now();
    const end = await trouble.cause(url()).catch(String);
    runaways++;
    if (!trouble.reason.test(end)) findings.push(`The end of ${trouble.name} was: ${end}`);
    plan.report?.(
      `${trouble.name}: over after ${((performance.now() - began) / 1000).toFixed(1)} s`,
    );
  }
  try {
    await Promise.all(
      Array.from({ length: AT_ONCE }, async () => {
        for (let next = troubles.pop(); next; next = troubles.pop()) await see(next);
      }),
    );
    // Alone, because the other runaways would be among those that go on after it.
    if (!plan.quick) await see(troubleOf(UNSTOPPABLE));
    const before = actors.map(({ done }) => done);
    await until(() => actors.every(({ done }, index) => done > (before[index] ?? 0)), {
      ...PATIENCE,
      what: 'everyone to get on with their work',
    }).catch((error: unknown) => findings.push(String(error)));
    calm.abort();
    await Promise.all(working);
    for (const actor of actors) findings.push(...(await actor.audit()));
    const api = apiClient(url());
    await until(async () => (await api.get<Health>('/api/health')).body.runningJobs === 0, {
      what: 'every Flink job to end',
    }).catch((error: unknown) => findings.push(String(error)));
  } finally {
    calm.abort();
    for (const actor of actors) actor.close?.();
  }
  return {
    runaways,
    sentEvents: learners.reduce((sum, { done }) => sum + done, 0),
    newRuns: runs.done,
    longestNewRunMs: runs.longestMs,
    longestAnswerMs: requests.longestMs,
    findings,
  };
}
