import { createToolbox, flinkSupply, printProgress } from '@streamfiddle/cli';
import { DEFAULT_CHOICES, flinkSchema, madeChoices, type Flink } from '@streamfiddle/core/fiddles';
import type { EngineFiles } from '@streamfiddle/flink-pool';
import { withWrappedTableFunctions } from '@streamfiddle/sql';
import assert from 'node:assert';
import { inspect } from 'node:util';

/** The version that runs a test's fiddles where they name none. */
export const TESTED_FLINK = flinkSchema.parse(process.env.TEST_FLINK ?? DEFAULT_CHOICES.flink);

/** What a test expects, where the versions truly differ. */
export function byFlink<Value>(values: Record<Flink, Value>): Value {
  return values[TESTED_FLINK];
}

/** Fetches and builds what is missing, after which any stack on this machine can serve it. */
export function provideFlink(flink: Flink = TESTED_FLINK): Promise<EngineFiles> {
  const tools = { toolbox: createToolbox(printProgress), progress: printProgress };
  return flinkSupply(flink, { ...tools, javaHome: process.env.JAVA_HOME }).provide();
}

/** Names the tested version, and says the same as the script does in that version's syntax. */
export function onTestedFlink<Given extends object>(fiddle: Given): Given {
  if ('flink' in fiddle || TESTED_FLINK === DEFAULT_CHOICES.flink) return fiddle;
  const fields = Object.entries(fiddle).map(([name, value]: [string, unknown]) =>
    ['schema', 'query'].includes(name) && typeof value === 'string'
      ? [name, withWrappedTableFunctions(value).replaceAll(' ON CONFLICT DO DEDUPLICATE', '')]
      : [name, value],
  );
  return { ...(Object.fromEntries(fields) as Given), ...madeChoices({ flink: TESTED_FLINK }) };
}

/** For a check of something that a version lacks: there it must fail, and for that version's reason. */
export async function unlessLacked(
  reasons: Partial<Record<Flink, RegExp | undefined>>,
  check: () => Promise<unknown>,
): Promise<void> {
  const reason = reasons[TESTED_FLINK];
  if (!reason) {
    await check();
    return;
  }
  const failure = await check().then(
    () => 'It passed.',
    (error: unknown) => inspect(error, { depth: 4 }),
  );
  assert.match(failure, reason);
}
