import type { Mode } from '@streamfiddle/core/fiddles';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { JobDescription, Settings } from '@streamfiddle/flink-pool';
import type { RunScope } from './run-scope';
import type { KnownStatement } from './script/known-statement';

/** A window in two phases miscounts late rows, and a scan shared by two paths lets them race. */
export const TRACE_SETTINGS: Settings = {
  'table.optimizer.agg-phase-strategy': 'ONE_PHASE',
  'table.optimizer.reuse-source-enabled': 'false',
  'table.optimizer.reuse-sub-plan-enabled': 'false',
};

function yieldsComputedRows({ parsed, span }: KnownStatement): boolean {
  return parsed.kind === 'QUERY' || (parsed.kind === 'WRITE' && span.panel === 'query');
}

/** The one result that a run is about: it is traced, if any is, and its silence is explained. */
export class Focus {
  readonly traces: boolean;
  readonly #wanted: number | undefined;
  readonly #last: KnownStatement | undefined;
  #claimed = false;

  constructor({ trace, keepOpen }: RunRequest, statements: readonly KnownStatement[]) {
    this.#wanted = typeof trace === 'number' ? trace : undefined;
    this.#last = statements.findLast(yieldsComputedRows);
    this.traces = keepOpen || trace === true || this.#wanted !== undefined;
  }

  /** Which statement gives a numbered result is known only once it has been planned. */
  settingsFor(statement: KnownStatement, mode: Mode): Settings {
    const candidate =
      this.#wanted === undefined ? statement === this.#last : yieldsComputedRows(statement);
    return this.traces && candidate && !this.#claimed && mode === 'streaming' ? TRACE_SETTINGS : {};
  }

  /** Gives the result in focus if it is among those of this statement's job. */
  claim(statement: KnownStatement, results: number[]): number | undefined {
    if (this.#claimed || !yieldsComputedRows(statement)) return undefined;
    const byDefault = statement === this.#last ? results.at(-1) : undefined;
    const result =
      this.#wanted === undefined ? byDefault : results.find((it) => it === this.#wanted);
    this.#claimed = result !== undefined;
    return result;
  }

  /** Says where tracing has changed the plan. */
  noticeSettings({ operators, feeds }: JobDescription, scope: RunScope): void {
    if (operators.some(({ kind, window }) => kind === 'window-aggregate' && window?.assigns)) {
      scope.notice(
        'For the timeline, Flink is set to take rows into windows one by one, so each dropped row is counted.',
      );
    }
    if (new Set(feeds.map(({ table }) => table)).size < feeds.length) {
      scope.notice(
        'To trace it, Flink scans a table once for each use, and each event goes to the scans in turn.',
      );
    }
  }
}
