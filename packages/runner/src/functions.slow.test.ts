import { ROOT } from '@streamfiddle/cli';
import { buildJar, scratchFolder, sortedRows } from '@streamfiddle/testing';
import { realpathSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ownExecutor } from './executor.fixture';
import { SCHEMA } from './functions.fixture';
import { heldAfter } from './state/held.fixture';

const LINES = { lines: 'who,line\nana,to be\nben,or\nana,not\n' };

describe("with the operator's jar", () => {
  const scratch = scratchFolder();
  const jar = join(realpathSync(scratch.path), 'my functions.jar');
  let executor;
  beforeAll(async () => {
    await buildJar(join(ROOT, 'tools/testing/functions'), jar);
    executor = ownExecutor({ functionJars: [jar] });
  });
  afterAll(async () => {
    await executor.close();
    scratch.remove();
  });

  async function run(query) {
    const started = executor.start({ schema: SCHEMA, query, data: LINES, trace: true });
    const { error } = await started.outcome;
    const rows = started.state.results.at(-1)?.table.rows() ?? [];
    return { error, state: started.state, rows: sortedRows(rows.map(({ values }) => values)) };
  }

  test.each([
    ['SELECT shout(line) FROM lines', ['NOT!', 'OR!', 'TO BE!']],
    ['SELECT w FROM lines, LATERAL TABLE(words(line)) AS t (w)', ['be', 'not', 'or', 'to']],
    ['SELECT who, letters(line) FROM lines GROUP BY who', ['ana,8', 'ben,2']],
    ['SELECT * FROM numbered(TABLE lines PARTITION BY who)', ['ana,1', 'ana,2', 'ben,1']],
  ])('%s runs, a step for each row', async (query, expected) => {
    const { error, rows, state } = await run(query);
    expect(error).toBeNull();
    expect(rows.map(String)).toEqual(expected);
    expect(state.trace.steps.filter(({ event }) => event === 'row')).toHaveLength(3);
  });

  test.each([
    ['SELECT who, letters(line) FROM lines GROUP BY who', '8'],
    ['SELECT * FROM numbered(TABLE lines PARTITION BY who)', '2'],
  ])('%s has its rows probed', async (query, count) => {
    const { state } = await run(query);
    const last = state.trace.steps.findLast(({ event }) => event === 'row');
    const [change] = last.state;
    const { acts } = last.probes.find(({ operator }) => operator === change.operator);
    expect(acts.at(-1).slice(0, 3)).toEqual(['emit', expect.any(String), ['ana', count]]);
  });

  test.each([
    ['SELECT who, letters(line) AS n FROM lines GROUP BY who', 'Accumulators: who=ana | n=8'],
    ['SELECT * FROM numbered(TABLE lines PARTITION BY who)', 'seen: who=ana | value=(2)'],
  ])('%s shows its state', async (query, entry) => {
    expect(heldAfter((await run(query)).state.trace.steps).held).toContain(entry);
  });

  test("a function's exception tells where it was thrown", async () => {
    const { error } = await run('SELECT shout(SUBSTRING(line, 9)) FROM lines');
    expect(error.message).toBe('There is nothing to shout.');
    expect(error.frames[0]).toMatch(/^fixture\.Functions\$Shout\.eval\(Functions\.java:\d+\)$/);
  });

  test("a function class of Flink's own is not one of the jar's", async () => {
    const own = 'org.apache.flink.table.runtime.functions.scalar.IfNullFunction';
    const { error } = await run(`CREATE FUNCTION f AS '${own}'; SELECT f(1, 2)`);
    expect(error).toMatchObject({
      code: 'NOT_ALLOWED',
      message: expect.stringMatching(/none of the jars/),
    });
  });

  test.runIf(process.platform === 'linux')(
    'its code can read the jar, and no file beside it',
    async () => {
      const beside = join(scratch.path, 'beside.txt');
      writeFileSync(beside, 'private');
      const { rows } = await run(`SELECT access('${jar}'), access('${beside}')`);
      expect(rows).toEqual([['read', 'none']]);
    },
  );
});
