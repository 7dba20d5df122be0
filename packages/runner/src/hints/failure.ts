import type { Fiddle, Span } from '@streamfiddle/core/fiddles';
import type { Column, Table } from '@streamfiddle/core/tables';

/** What the engine reports about a statement that failed. */
export interface Failure {
  /** `refused` is the guard's own refusal, whose message is already plain. */
  phase: 'refused' | 'planning' | 'running';
  /** The Java cause chain, outermost first, with simple class names. */
  causes: { type: string; message: string }[];
  /** Counts from 1 within the statement's text. The end is the last character, as in Calcite. */
  position: { line: number; column: number; endLine: number; endColumn: number } | null;
  frames?: string[];
  /** The columns of the query in a failed INSERT. */
  queryColumns?: Column[];
}

export interface FailedStatement {
  fiddle: Fiddle;
  statement: Span;
  failure: Failure;
  /** The tables and views declared before the statement. */
  tables: Table[];
}
