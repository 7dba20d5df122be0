import type { RunScope } from '../run-scope';
import type { KnownStatement } from '../script/known-statement';
import { findLaterWrites, type LaterWrite, type Written } from '../script/later-writes';
import type { Reading } from './statement-tables';
import type { TableLog } from './table-log';

export interface AwaitOptions {
  statements: readonly KnownStatement[];
  written: Written;
  scope: RunScope;
  /** A reader that waits keeps its job going, and the INSERTs need places too. */
  jobsPerRun: number;
}

/** Lets a statement follow the INSERTs that come after it, as it would on a topic, or says why not. */
export class AwaitedWrites {
  readonly #later: Map<string, LaterWrite>;
  readonly #options: AwaitOptions;
  readonly #open = new Map<string, TableLog>();
  readonly #waiting = new Set<KnownStatement>();

  constructor(options: AwaitOptions) {
    this.#options = options;
    this.#later = findLaterWrites(options.statements, options.written);
  }

  /** Call it as the statement is planned, since an open table may declare other changes. */
  beforeReading(
    statement: KnownStatement,
    reading: Pick<Reading, 'log' | 'connector' | 'snapshot'>,
    waitsForWrites: boolean,
  ): void {
    const { log } = reading;
    const { name } = log.table;
    const later = this.#later.get(name);
    if (!later?.readers.includes(statement) || this.#open.has(name)) return;
    const obstacle = this.#obstacle(later, reading, waitsForWrites);
    if (obstacle === null) {
      for (const reader of later.readers) this.#waiting.add(reader);
      this.#open.set(name, log);
      log.open('later-writer');
    } else if (log.rows.length === 0 && !log.isOpen) {
      this.#options.scope.notice(
        `${name} is still empty when it is first read, because its INSERT comes later in the script, and ${obstacle}. Put the INSERT first.`,
        name,
      );
    }
  }

  /** Call it when the statement has had its turn: its job has ended, or holds its tables open. */
  started(statement: KnownStatement): void {
    for (const [name, log] of this.#open) {
      if (this.#later.get(name)?.writer !== statement) continue;
      log.close('later-writer');
      this.#open.delete(name);
    }
  }

  #obstacle(
    { readers, loops }: LaterWrite,
    { connector, snapshot }: Pick<Reading, 'connector' | 'snapshot'>,
    waitsForWrites: boolean,
  ): string | null {
    if (snapshot || !connector.endless)
      return 'only a streaming read of a topic waits for later rows';
    if (loops) return 'waiting for it would feed the table its own rows for ever';
    if (waitsForWrites && readers.some(({ kind }) => kind === 'write')) {
      return "'table.dml-sync' ends each INSERT before the next begins";
    }
    const waiting = new Set([...this.#waiting, ...readers]).size;
    return waiting > this.#options.jobsPerRun / 2 ? 'too many statements would have to wait' : null;
  }
}
