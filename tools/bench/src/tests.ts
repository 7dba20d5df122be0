import { readTestFile } from '@streamfiddle/test-files/format';
import {
  apiClient,
  defaultExecutable,
  runCommand,
  scratchFolder,
  spawnStack,
} from '@streamfiddle/testing';
import { startStockGateway } from '@streamfiddle/testing/stock-gateway';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { markdownTable, median, milliseconds, timed, times } from './figures';
import { COLUMNS, TABLE, testFile, testJob } from './test-jobs';

const TESTS = 100;
/** A cluster takes about a second, so the others are reckoned at the mean of the last ten of these. */
const CLUSTERS = 25;
const WARM_ROUNDS = 30;
const ROUNDS = 20;
const TUMBLE = 2;

const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);
const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

function writeProject(folder: string, indexes: number[]): void {
  writeFileSync(join(folder, 'table.sql'), TABLE);
  for (const { file, query } of upTo(5).map(testJob)) writeFileSync(join(folder, file), query);
  writeFileSync(join(folder, 'a.test.yaml'), testFile(indexes));
}

async function onClusters(): Promise<number> {
  const start = performance.now();
  const gateway = await startStockGateway('per-job');
  try {
    const each: number[] = [];
    for (const { query, mode, ids } of upTo(CLUSTERS).map(testJob)) {
      const rows = JSON.stringify(
        ids.map((id) => ({ kind: '+I', values: { id: String(id) }, turn: null })),
      );
      const run = async (): Promise<void> => {
        const session = await gateway.openSession();
        await session.configure(
          `CREATE TABLE numbers (${COLUMNS}) WITH ('connector' = 'table-data', 'rows' = '${rows}', 'turns' = '0')`,
        );
        let changes = 0;
        for await (const page of session.execute(query, { 'execution.runtime-mode': mode }))
          changes += page.length;
        if (changes === 0) throw new Error(`The stock gateway gave no rows for ${query}`);
        await session.close();
      };
      each.push(await timed(run));
    }
    const warm = each.slice(-10).reduce((sum, ms) => sum + ms, 0) / 10;
    return performance.now() - start + (TESTS - CLUSTERS) * warm;
  } finally {
    await gateway.close();
  }
}

/** From the command's start to its exit, and from the stock JVM's start to the last row. */
async function wholeSuite(cwd: string): Promise<string> {
  writeProject(cwd, upTo(TESTS));
  const ours = await timed(async () => {
    const { status, output } = await runCommand(['test'], { cwd });
    if (status !== 0 || !output.includes(`${TESTS} passed`)) throw new Error(output);
  });
  const theirs = await onClusters();
  return markdownTable(
    ['Tests', 'streamfiddle test', 'A cluster each', 'Faster by'],
    [[String(TESTS), seconds(ours), seconds(theirs), times(theirs / ours)]],
  );
}

/** From saving a file to the verdict, in turns with the same run on a warm stack. */
async function reruns(cwd: string): Promise<string> {
  writeProject(cwd, [TUMBLE]);
  const [command, ...leading] = defaultExecutable();
  const child = spawn(command, [...leading, 'test', '--watch'], {
    cwd,
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const stack = await spawnStack();
  async function verdict(): Promise<void> {
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith('1 test: 1 passed')) return;
      if (line.value.startsWith('1 test')) break;
    }
    throw new Error('The watched test did not pass.');
  }
  const saved = (file: string, text: string): Promise<number> =>
    timed(() => {
      writeFileSync(join(cwd, file), text);
      return verdict();
    });
  try {
    await verdict();
    const samples: [number[], number[], number[]] = [[], [], []];
    for (let round = 1; round <= WARM_ROUNDS + ROUNDS; round++) {
      const index = TUMBLE + 5 * round;
      const { file, query, ids } = testJob(index);
      const edited = query.replace('window_start,', `window_start, ${round} AS edit,`);
      const request = {
        schema: TABLE,
        query: edited,
        data: { numbers: `id\n${ids.join('\n')}` },
        fresh: true,
      };
      samples[0].push(await timed(() => apiClient(stack.url).runFiddle(request)));
      samples[1].push(await saved(file, edited));
      samples[2].push(await saved('a.test.yaml', testFile([index])));
    }
    const [warm = NaN, ...watched] = samples.map((each) => median(each.slice(WARM_ROUNDS)));
    return markdownTable(
      ['After saving', 'Rerun', 'A warm run', 'Ratio'],
      watched.map((ms, at) => [
        at === 0 ? 'The SQL' : 'The test',
        milliseconds(ms),
        milliseconds(warm),
        times(ms / warm),
      ]),
    );
  } finally {
    child.kill('SIGINT');
    await Promise.all([once(child, 'close'), stack.close()]);
  }
}

async function reading(): Promise<string> {
  const rows: string[][] = [];
  for (const count of [TESTS, 10 * TESTS]) {
    const text = testFile(upTo(count));
    const samples: number[] = [];
    for (let round = 0; round < 5; round++)
      samples.push(await timed(() => Promise.resolve(readTestFile('a', text))));
    rows.push([
      String(count),
      `${Math.round(text.length / 1000)} kB`,
      milliseconds(median(samples)),
    ]);
  }
  return markdownTable(['Tests in a file', 'Size', 'Read in'], rows);
}

export async function benchTests(): Promise<string> {
  const scratch = scratchFolder();
  const { path } = scratch;
  try {
    return [await wholeSuite(path), await reruns(path), await reading()].join('\n\n');
  } finally {
    scratch.remove();
  }
}
