import { exitWith, printProgress, Problem } from '@streamfiddle/cli';
import { spawnCluster, spawnStack } from '@streamfiddle/testing';
import { runChaos, type ChaosPlan } from '@streamfiddle/testing/chaos';
import { runRunaways } from '@streamfiddle/testing/runaways';
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { buildStale } from './stale-builds';

const LEARNERS = 30;
const MOST_NEW_RUN_MS = 10_000;
const MOST_ANSWER_MS = 1000;

async function faults(plan: ChaosPlan): Promise<string[]> {
  printProgress('Starting two servers and two workers, to kill and freeze');
  const cluster = await spawnCluster(2);
  const { faults, runs, fiddles, edits, findings } = await runChaos(cluster, {
    ...plan,
    report: printProgress,
  }).finally(() => cluster.close());
  console.log(`${faults} faults, ${runs} runs, ${fiddles} fiddles saved, ${edits} edits saved.`);
  return findings;
}

async function runaways(seed: number): Promise<string[]> {
  printProgress(`Starting one server and one worker, for ${LEARNERS} learners and the runaways`);
  const stack = await spawnStack();
  const plan = { seed, learners: LEARNERS, quick: false, report: printProgress };
  const outcome = await runRunaways([stack.url], plan).finally(() => stack.close());
  const { runaways, sentEvents, newRuns, longestNewRunMs, longestAnswerMs, findings } = outcome;
  console.log(`${runaways} runaways, ${sentEvents} events sent, ${newRuns} new runs.`);
  for (const [what, ms, mostMs] of [
    ['new run', longestNewRunMs, MOST_NEW_RUN_MS],
    ['answer', longestAnswerMs, MOST_ANSWER_MS],
  ] as const) {
    console.log(`The slowest ${what} took ${Math.round(ms)} ms.`);
    if (ms > mostMs) findings.push(`No ${what} may take more than ${mostMs} ms.`);
  }
  return findings;
}

await exitWith(async () => {
  const { values } = parseArgs({
    options: {
      seed: { type: 'string', default: String(randomInt(1e6)) },
      rounds: { type: 'string', default: '2' },
      'longest-freeze': { type: 'string', default: '45' },
    },
  });
  const whole = (name: keyof typeof values): number => {
    if (!/^\d+$/.test(values[name])) throw new Problem(`--${name} takes a whole number.`);
    return Number(values[name]);
  };
  const seed = whole('seed');
  const plan = { seed, rounds: whole('rounds'), longestFreezeMs: whole('longest-freeze') * 1000 };
  await buildStale();
  process.env.STREAMFIDDLE_TEST_BUILT = 'true';

  printProgress(`Repeat this with --seed ${seed}`);
  const findings = [...(await runaways(seed)), ...(plan.rounds > 0 ? await faults(plan) : [])];
  console.log(findings.join('\n') || 'Nothing was lost, repeated, held up or left running.');
  return findings.length > 0 ? 1 : 0;
});
