import { declaredColumnNames, givenAliases, type Token, tokenValue } from '@streamfiddle/sql';
import type { Scene } from './scene';

export const WINDOW_FUNCTIONS = ['TUMBLE', 'HOP', 'CUMULATE', 'SESSION'];
export const WINDOW_COLUMNS = ['window_start', 'window_end', 'window_time'];

export function aliasesIn(tokens: readonly Token[]): string[] {
  return givenAliases(tokens).map(tokenValue);
}

/** Every column that Flink knows of, and those of declarations that it has not reached. */
export function columnNames({ tables, declarations }: Scene): Set<string> {
  return new Set([
    ...tables.flatMap(({ columns }) => columns.map(({ name }) => name)),
    ...declarations.flatMap(declaredColumnNames),
  ]);
}
