import { exitWith, printProgress, Problem } from '@streamfiddle/cli';
import { spawnCluster } from '@streamfiddle/testing';
import { runChaos } from '@streamfiddle/testing/chaos';
import { randomInt } from 'node:crypto';
import { parseArgs } from 'node:util';
import { buildStale } from './stale-builds';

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

  printProgress(`Starting two servers and two workers. Repeat these faults with --seed ${seed}`);
  const cluster = await spawnCluster(2);
  const { faults, runs, fiddles, edits, findings } = await runChaos(cluster, {
    ...plan,
    report: printProgress,
  }).finally(() => cluster.close());
  console.log(`${faults} faults, ${runs} runs, ${fiddles} fiddles saved, ${edits} edits saved.`);
  console.log(findings.join('\n') || 'Nothing was lost, repeated or left running.');
  return findings.length > 0 ? 1 : 0;
});
