import type { Mode } from '@streamfiddle/core/fiddles';
import type { Table } from '@streamfiddle/core/tables';
import type { TableUse } from '@streamfiddle/flink-pool';
import type { RunFailure } from '../endings';
import type { Changelog, Connector } from './connectors';
import type { TableLog } from './table-log';

/** How one statement reads a table whose rows the worker holds. */
export interface Reading {
  table: Table;
  log: TableLog;
  connector: Connector;
  /** What the source declares to the planner. */
  changelog: Changelog;
  /** It reads the rows that are left now, and nothing after them. */
  snapshot: boolean;
}

/** How one statement writes a table. Print and blackhole tables keep no log. */
export interface Writing {
  table: Table;
  log: TableLog | null;
  /** A row replaces the one with its primary key. */
  byKey: boolean;
}

/** The tables that the planner met in one statement. */
export class StatementTables {
  readonly readings = new Map<string, Reading>();
  readonly writings = new Map<string, Writing>();
  /** Datagen and faker tables and real topics, whose rows arise inside the job. */
  readonly generators: TableUse[] = [];
  /** It reads or writes a real topic, with credentials that must stay in this engine. */
  reachesKafka = false;
  /** Set when table data made the planner's request fail. */
  failure: RunFailure | null = null;

  constructor(
    readonly mode: Mode,
    /** Told of each table before its changes are settled. */
    readonly beforeReading?: (reading: Pick<Reading, 'log' | 'connector' | 'snapshot'>) => void,
  ) {}
}
