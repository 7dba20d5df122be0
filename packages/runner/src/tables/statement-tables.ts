import type { Mode } from '@streamfiddle/core/fiddles';
import type { Notice } from '@streamfiddle/core/runs';
import type { Table } from '@streamfiddle/core/tables';
import type { FlinkFailure, TableUse } from '@streamfiddle/flink-pool';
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
  /** The real connector's source gives nothing but inserts. */
  onlyInserts: boolean;
}

/** How one statement writes a table. Print and blackhole tables keep no log. */
export interface Writing {
  table: Table;
  log: TableLog | null;
  /** A row replaces the one with its primary key. */
  byKey: boolean;
}

/**
 * How closely a planning follows the real connectors. `lenient` lets stand-ins do more than they
 * would. `production` holds each table to its connector, unless that is already known to refuse it.
 * `strict` holds every table.
 */
export type Stance = 'lenient' | 'production' | 'strict';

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
  stance: Stance = 'lenient';
  /** Some table was held to more than a lenient planning would ask of it. */
  held = false;
  /** The statement has ON CONFLICT, so its keyed sinks must ask for updates. */
  settlesConflicts = false;
  /** Why real connectors refuse tables that were served all the same. */
  readonly refusals: { table: string; failure: FlinkFailure }[] = [];
  /** How its job differs from production's: told once each stand-in has been introduced. */
  readonly differences: Notice[] = [];

  constructor(
    readonly mode: Mode,
    /** Told of each table before its changes are settled. */
    readonly beforeReading?: (reading: Pick<Reading, 'log' | 'connector' | 'snapshot'>) => void,
  ) {}
}
