import type { RunEvent } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import { Echoes, isSecretName, MASK } from '@streamfiddle/sql/secrets';
import { secretsInValue, type PublishedFiddle } from '@streamfiddle/table-data/publishing';
import { Refusal } from '../http/refusal';
import { rewrittenRecording } from './recorded-text';

/** Each is searched for in all of the log, which takes about a hundred bytes a character. */
const SECRET_CHARACTERS = 100_000;
/** How Flink shows bytes, such as a header's. */
const BYTES = /x'((?:[\da-f]{2})+)'/g;

/** The secrets of the fiddle's messages, and of the events that were sent into its run. */
export async function secretsOfRun(
  { maskedInMessages }: PublishedFiddle,
  log: AsyncIterable<RunEvent[]>,
): Promise<string[]> {
  const secrets = new Set(maskedInMessages.map(({ value }) => value));
  const columns = new Map<string | null, string[]>();
  for await (const events of log) {
    for (const event of events) {
      for (const input of 'inputs' in event ? event.inputs : []) {
        columns.set(
          input.table,
          input.columns.map(({ name }) => name),
        );
      }
      if (!('step' in event) || !event.step.sent) continue;
      const { table, values } = event.step;
      for (const [at, cell] of (values ?? []).entries()) {
        const text = (cell ?? '').replace(BYTES, (_all, hex: string) => textOf(hex));
        for (const secret of secretsInValue(columns.get(table)?.[at] ?? '', text))
          secrets.add(secret);
      }
    }
  }
  if ([...secrets].reduce((sum, { length }) => sum + length, 0) > SECRET_CHARACTERS) {
    throw new Refusal(
      413,
      'TOO_MANY_SECRETS',
      `The messages hold over ${SECRET_CHARACTERS.toLocaleString('en')} characters of secrets, too many to mask in a run. Share without the run, and then run what was shared.`,
    );
  }
  return [...secrets];
}

function textOf(hex: string): string {
  return Buffer.from(hex, 'hex').toString();
}

/** Masks the secrets of messages in the rows that they became. Give it the events in order. */
export function maskedRows(
  secrets: readonly string[],
  published: readonly string[],
): (event: RunEvent) => RunEvent {
  const spellings = secrets.flatMap((each) => [each, each.toUpperCase(), each.toLowerCase()]);
  const echoes = new Echoes([...new Set(spellings)], published);
  const known = new Set(secrets);
  /** By a result's number or an input's name, which columns are named like credentials. */
  const named = new Map<number | string | null, boolean[]>();

  function maskBytes(bytes: string, hex: string): string {
    const text = textOf(hex);
    const masked = known.has(text) ? MASK : echoes.maskWords(text);
    return masked === text ? bytes : `x'${Buffer.from(masked).toString('hex')}'`;
  }

  const maskCells = (of: number | string | null, cells: readonly Cell[]): Cell[] =>
    cells.map((cell, at) => {
      if (cell === null) return null;
      if (named.get(of)?.[at] && known.has(cell)) return MASK;
      return echoes.maskWords(cell.replace(BYTES, maskBytes));
    });

  /** Within a job a column may have lost its name, so a whole secret is masked in any. */
  const maskRecorded = (cell: string): string =>
    known.has(cell) ? MASK : echoes.maskWords(cell.replace(BYTES, maskBytes));

  return (event) => {
    if (event.type === 'result') {
      named.set(
        event.result,
        event.columns.map(({ name }) => isSecretName(name)),
      );
    }
    for (const { table, columns } of 'inputs' in event ? event.inputs : []) {
      named.set(
        table,
        columns.map(({ name }) => isSecretName(name)),
      );
    }
    if (event.type === 'rows') {
      const rows = event.rows.map((row) => ({
        ...row,
        values: maskCells(event.result, row.values),
      }));
      return { ...event, rows };
    }
    if (!('step' in event)) return event;
    const { step } = event;
    const values = step.values && maskCells(step.table, step.values);
    return { ...event, step: { ...step, values, ...rewrittenRecording(step, maskRecorded) } };
  };
}
