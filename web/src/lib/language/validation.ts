import type { Validation as FlinkValidation } from '@streamfiddle/core/validation';
import { messagesByTable, withMessages, type Fiddle } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import { api } from '$lib/api/client';
import { declarationsOf } from './known-tables';

/** As much of Flink's answer as the page keeps. */
export type Validation = Pick<FlinkValidation, 'error' | 'tables'>;

/** Planning needs to know which tables have data or messages, but none of their rows. */
export function withoutRows(fiddle: Fiddle): Fiddle {
  const headers = Object.entries(fiddle.data).map(
    ([table, csv]) => [table, /.*/.exec(csv)?.[0] ?? ''] as const,
  );
  const messages = messagesByTable(fiddle).map(
    ([table, { envelope }]) => [table, { text: '', envelope }] as const,
  );
  return withMessages({ ...fiddle, data: Object.fromEntries(headers) }, messages);
}

/** Has Flink read the fiddle's SQL, up to its first error, without running it. */
export function validate(fiddle: Fiddle, signal: AbortSignal): Promise<Validation> {
  return api.post<Validation>('/api/checks', withoutRows(fiddle), { signal });
}

/** The names that the text declares, and that Flink did not get to because of an error. */
export function unreachedNames(fiddle: Fiddle, { error, tables }: Validation): string[] {
  const declared = error ? declarationsOf(fiddle).map(({ name }) => name) : [];
  return declared.filter((name) => !tables.some((table) => table.name === name));
}

/** Flink stops at an error, but the tables past it need not vanish from the list meanwhile. */
export function withTablesPastError(
  fiddle: Fiddle,
  validation: Validation,
  known: readonly Table[],
): Validation {
  const unreached = unreachedNames(fiddle, validation);
  const kept = known.filter(({ name }) => unreached.includes(name));
  return { ...validation, tables: [...validation.tables, ...kept] };
}
