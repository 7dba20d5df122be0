import type { Mode } from '@streamfiddle/core/fiddles';
import type { ChangeKind, Expression } from '@streamfiddle/core/tables';
import type { Operator } from '@streamfiddle/core/trace';
import { readableCondition, splitList } from './description';
import { readChangelogModes, readPhysicalPlan } from './explain';
import { clockOf, readTextGraph, type RecordedOperator, type TextNode } from './text-graph';
import { hasLostWindow, readWindow } from './windows';

const KINDS: [type: RegExp, kind: string][] = [
  [/^Local\w*WindowAggregate$/, 'local-window-aggregate'],
  [/WindowAggregate$/, 'window-aggregate'],
  [/^Local\w*Aggregate$/, 'local-aggregate'],
  [/(Group|Hash|Sort)Aggregate$/, 'aggregate'],
  [/^(Hash|SortMerge|NestedLoop|Adaptive|Multi)Join$/, 'join'],
  [/^SortLimit$/, 'rank'],
  [/^StreamRecordTimestampInserter$/, 'timestamp-inserter'],
];

const JOIN_TYPES: Partial<Record<string, Operator['joinType']>> = {
  InnerJoin: 'inner',
  LeftOuterJoin: 'left',
  RightOuterJoin: 'right',
  FullOuterJoin: 'full',
  LeftSemiJoin: 'semi',
  LeftAntiJoin: 'anti',
};

function kindOf({ type, inputs, isSink, operator }: TextNode): string {
  if (inputs.length === 0) return operator.table === null ? 'values' : 'source';
  if (isSink) return 'sink';
  const known = KINDS.find(([pattern]) => pattern.test(type))?.[1];
  return known ?? type.replace(/(?<=[a-z])[A-Z]/g, '-$&').toLowerCase();
}

function sortingClock(node: TextNode): Operator['time'] {
  const [first = ''] = splitList(node.terms.orderBy ?? '');
  return clockOf(node, first.replace(/ (ASC|DESC).*$/, ''));
}

function readBounds(text = ''): Partial<Operator> {
  const [, rowTime, lower, upper] =
    /isRowTime=(\w+), leftLowerBound=(-?\d+), leftUpperBound=(-?\d+)/.exec(text) ?? [];
  if (rowTime === undefined) return {};
  const time = rowTime === 'true' ? 'event' : 'processing';
  return { time, bounds: { lowerMs: Number(lower), upperMs: Number(upper) } };
}

function readWatermark({ terms: { rowtime = '', watermark = '' } }: TextNode): Expression {
  const time: Expression = { is: 'column', table: '', path: [rowtime] };
  if (watermark === rowtime) return time;
  const [, column, value] =
    /^\((.+) - (\d+):INTERVAL (?!YEAR|MONTH)[^()]*(?:\(\d\))?\)$/.exec(watermark) ?? [];
  if (column !== rowtime || value === undefined) return { is: 'unknown' };
  const delay: Expression = { is: 'literal', value, type: 'INTERVAL' };
  return { is: 'call', name: '-', operands: [time, delay], type: 'TIMESTAMP' };
}

function ownFacts(node: TextNode, kind: string): Partial<Operator> {
  const { terms } = node;
  switch (kind) {
    case 'values':
      return terms.tuples === '[]' ? { empty: true } : {};
    case 'calc':
      return terms.where === undefined ? {} : { filter: readableCondition(terms.where) };
    case 'aggregate': {
      const values = /DISTINCT|(MIN|MAX|VALUE)_RETRACT|LISTAGG|COLLECT|_AGG\(/;
      return { keeps: values.test(terms.select ?? '') ? 'values' : 'result' };
    }
    case 'rank':
      return { keeps: terms.strategy?.startsWith('Retract') ? 'rows' : 'top' };
    case 'deduplicate':
      return {
        keeps: terms.keep === 'LastRow' ? 'last' : 'first',
        time: terms.order === 'ROWTIME' ? 'event' : 'processing',
        ...(terms.outputInsertOnly === 'true' && { changelogMode: ['+I'] }),
      };
    case 'over-aggregate': {
      const frame = terms.window ?? '';
      const unranged = frame.includes('UNBOUNDED') ? 'result' : 'latest';
      return {
        time: sortingClock(node),
        keeps: /^\s*RANGE? BETWEEN \d/.test(frame) ? 'range' : unranged,
      };
    }
    case 'temporal-sort':
    case 'match':
      return { time: sortingClock(node) };
    case 'temporal-join':
      return { time: 'event' };
    case 'interval-join':
      return readBounds(terms.windowBounds);
    case 'limit':
      return /^\d+$/.test(terms.fetch ?? '') ? { limit: Number(terms.fetch) } : {};
    case 'watermark-assigner':
      return { watermark: { column: terms.rowtime ?? '', formula: readWatermark(node) } };
    case 'mini-batch-assigner':
      return {
        time: terms.mode === 'RowTime' ? 'event' : 'processing',
        intervalMs: parseInt(terms.interval ?? '', 10),
      };
    default:
      return {};
  }
}

/** The facts that a job's descriptions and its EXPLAIN hold. Columns, TTLs and WITHIN are not among them. */
export function readOperators(
  recorded: readonly RecordedOperator[],
  explain: string | null,
  mode: Mode,
): Operator[] {
  const graph = readTextGraph(recorded);
  const modes = readChangelogModes(graph, readPhysicalPlan(explain ?? ''));
  const batch = mode === 'batch';
  return graph.map((node) => {
    const { groupBy, partitionBy, partitionKeys, key, joinType = '' } = node.terms;
    const kind = kindOf(node);
    const keys = splitList(groupBy ?? partitionBy ?? partitionKeys ?? key ?? '');
    const changelogMode: ChangeKind[] = batch ? ['+I'] : (modes.get(node) ?? []);
    const groups = !batch && ['aggregate', 'rank', 'deduplicate'].includes(kind);
    return {
      ...node.operator,
      kind,
      columns: [],
      keys,
      changelogMode,
      joinType: JOIN_TYPES[joinType],
      ...(groups && hasLostWindow(node, keys) && { lostWindow: true }),
      ...readWindow(node, keys),
      ...ownFacts(node, kind),
    };
  });
}
