import type { Mode } from '@streamfiddle/core/fiddles';
import type { RunRequest } from '@streamfiddle/core/runs';
import type { JobDescription, Settings } from '@streamfiddle/flink-pool';
import type { RunScope } from './run-scope';
import type { KnownStatement } from './script/known-statement';
import type { Written } from './script/later-writes';
import type { ScriptSettings } from './script/settings';
import { upstreamWrites } from './script/upstream-writes';

/** A scan that two paths share lets them race. */
const SCAN_FOR_EACH_USE: Settings = {
  'table.optimizer.reuse-source-enabled': 'false',
  'table.optimizer.reuse-sub-plan-enabled': 'false',
};

/**
 * A window in two phases miscounts late rows. But each phase fills mini-batches of its own, so with
 * those, one phase would give another changelog.
 */
export function traceSettings({ usesMiniBatch }: ScriptSettings): Settings {
  const onePhase = { 'table.optimizer.agg-phase-strategy': 'ONE_PHASE' };
  return { ...SCAN_FOR_EACH_USE, ...(!usesMiniBatch && onePhase) };
}

function yieldsComputedRows({ parsed, span }: KnownStatement): boolean {
  return parsed.kind === 'QUERY' || (parsed.kind === 'WRITE' && span.panel === 'query');
}

/** The one result that a run is about: it is traced, if any is, and its silence is explained. */
export class Focus {
  readonly traces: boolean;
  readonly #wanted: number | undefined;
  readonly #last: KnownStatement | undefined;
  readonly #upstream: Set<KnownStatement>;
  #claimed = false;

  constructor(
    { trace, keepOpen, part }: RunRequest,
    statements: readonly KnownStatement[],
    written: Written,
  ) {
    this.#wanted = typeof trace === 'number' && part === undefined ? trace : undefined;
    this.#last = statements.findLast(
      part === undefined ? yieldsComputedRows : (it) => it.kind === 'query',
    );
    this.traces = keepOpen || (trace ?? false) !== false;
    const candidates = this.traces ? statements.filter((it) => this.#mayBeInFocus(it)) : [];
    this.#upstream = upstreamWrites(candidates, statements, written);
  }

  /** Its rows can reach the traced result through a table. */
  isFedBy(statement: KnownStatement): boolean {
    return this.#upstream.has(statement);
  }

  settingsFor(statement: KnownStatement, mode: Mode, settings: ScriptSettings): Settings {
    const candidate = this.traces && !this.#claimed && this.#mayBeInFocus(statement);
    const stepped = mode === 'streaming' && (candidate || this.isFedBy(statement));
    return stepped ? traceSettings(settings) : {};
  }

  /** Which statement gives a numbered result is known only once it has been planned. */
  #mayBeInFocus(statement: KnownStatement): boolean {
    return this.#wanted === undefined ? statement === this.#last : yieldsComputedRows(statement);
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
    if (
      operators.some(({ kind, window }) => kind === 'window-aggregate' && window?.assigns) &&
      !operators.some(({ kind }) => kind === 'local-window-aggregate')
    ) {
      scope.notice(
        'A traced window has one phase, so that each row it drops can be counted. On a cluster, Flink may split it in two.',
        undefined,
        { ofPlan: true },
      );
    }
    if (new Set(feeds.map(({ table }) => table)).size < feeds.length) {
      scope.notice(
        'A traced query reads a table once for each use, in turn. On a cluster, the uses may share one read.',
        undefined,
        { ofPlan: true },
      );
    }
  }
}
