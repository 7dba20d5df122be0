import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { positionAt } from '@streamfiddle/sql';
import { onTestedFlink, runFiddle, TESTED_FLINK } from '@streamfiddle/testing';
import { describe, expect, it } from 'vitest';
import { FIX_MISTAKES } from './fix-mistakes.fixture';
import { MEANING_MISTAKES } from './meaning-mistakes.fixture';
import { applyFix } from './mistake.fixture';
import { STREAMING_MISTAKES } from './streaming-mistakes.fixture';
import { SYNTAX_MISTAKES } from './syntax-mistakes.fixture';
import { VERSION_MISTAKES } from './version-mistakes.fixture';

const MISTAKES = [
  SYNTAX_MISTAKES,
  MEANING_MISTAKES,
  STREAMING_MISTAKES,
  FIX_MISTAKES,
  VERSION_MISTAKES,
]
  .flat()
  .filter(({ only = TESTED_FLINK }) => only === TESTED_FLINK);

describe.concurrent('errors that teach', () => {
  it.for(MISTAKES)('$name', async (mistake, { expect }) => {
    const fiddle = fiddleSchema.parse(onTestedFlink(mistake));
    const error = (await runFiddle(fiddle)).error!;
    const text = fiddle[error.panel!];
    expect(error.hint?.replaceAll('`', ''), error.detail).toContain(mistake.hint);
    expect(text.slice(error.from, error.to)).toBe(mistake.at);
    expect(error).toMatchObject(positionAt(text, error.from!));
    expect(error.message).not.toMatch(/\n|Exception|line \d/);
    if (error.code !== 'NOT_ALLOWED') expect(error.detail).toMatch(/Exception|AssertionError/);
    if (mistake.fixed === undefined) return expect(error.fix).toBeUndefined();

    const fixed = applyFix(fiddle, error.fix!);
    expect([fixed.schema, fixed.query, fixed.mode].join('\n')).toContain(mistake.fixed);
    const run = await runFiddle({ ...fixed, limits: { rows: 20 } });
    if (mistake.next) return expect(run.error.hint).toContain(mistake.next);
    expect(run.error).toBeNull();
    expect(run.results).not.toEqual([]);
    if (!mistake.rows) return;
    const rows = run.results.at(-1).table.map((row) => row.join(' '));
    expect(rows.sort()).toEqual(mistake.rows);
  });
});

describe('the place of an error', () => {
  it('counts lines and columns in the panel, not in the statement', async () => {
    const run = await runFiddle({ query: "SELECT 1; SELECT 2;\n\n-- note\nSELECT\n\t'🙂', nope;" });
    expect(run.results).toHaveLength(2);
    expect(run.error).toMatchObject({ code: 'SQL_ERROR', panel: 'query', line: 5, column: 8 });
  });
});
