import type { Operator, Part } from '@streamfiddle/core/trace';
import { allOf } from './alignment';
import { readersOf, type Use } from './outline';
import { isFilter, isRank, type Pair, type Pairs } from './pairs';

type End = Pick<Part, 'operator' | 'fit'>;

const NOWHERE: End = { operator: null, fit: 'merged' };

/** These finish what lies below them. Any other operator prepares what follows. */
const FINISHING = [
  'calc',
  'watermark-assigner',
  'changelog-normalize',
  'drop-update-before',
  'mini-batch-assigner',
];
const WINDOWING = 'window-table-function';

const isWindow = ({ clause }: Use): boolean => clause.kind === 'WINDOW';
const filters = ({ filter }: Operator): boolean => filter !== undefined;

function before<Item>(items: Item[], stops: (item: Item) => boolean): Item[] {
  const stop = items.findIndex(stops);
  return stop < 0 ? items : items.slice(0, stop);
}

/** The names of its columns, where its SQL spells them all out. */
function columnsOf({ clause, inputs: [input], landmark }: Use): string[] | undefined {
  if (clause.kind === 'SELECT' && clause.names.join() !== '*') return clause.names;
  if (clause.computed.length > 0) return clause.computed;
  return input && landmark === undefined && clause.kind !== 'WINDOW' ? columnsOf(input) : undefined;
}

function hasItsColumns(part: Use, { columns }: Operator): boolean {
  const names = columns.map(({ name }) => name);
  const redefined = readersOf(part).flatMap(({ clause }) => clause.computed);
  return (
    JSON.stringify(columnsOf(part)) === JSON.stringify(names) &&
    !names.some((name) => redefined.includes(name))
  );
}

/** A condition from above can have joined a filter, a join's condition or a rank's limit. */
function canTakeConditions({ base }: Pair): boolean {
  return allOf([base]).some(
    (node) => node.operator?.filter !== undefined || node.landmark === 'join' || isRank(node),
  );
}

/** Finds the operator that ends one use of a CTE or view, and tells how far its rows are the part's. */
export function endOf(part: Use, pairs: Pairs): End {
  const pair = pairs.around(part);
  if (!pair?.base.operator) return NOWHERE;
  const at = pair.sql.above.indexOf(part);
  const [own, outer] = [pair.sql.above.slice(0, at), pair.sql.above.slice(at + 1)];
  const windows = own.some(isWindow);
  const operators = before(
    pair.above,
    ({ kind }) => !FINISHING.includes(kind) && !(windows && kind === WINDOWING),
  );
  if (windows && !operators.some(({ kind }) => kind === WINDOWING)) return NOWHERE;

  const last = operators.at(-1) ?? pair.base.operator;
  const pushed = readersOf(part).some((reader) => pairs.mayHaveMoved(reader));
  const filteredNext = outer.some(isFilter);
  const needsAll = windows || own.some(isFilter);
  const merged =
    ((pushed || filteredNext) && needsAll) ||
    (pushed && canTakeConditions(pair)) ||
    (filteredNext && isRank(pair.base));
  if (merged) return { operator: last.id, fit: 'merged' };

  // A filter here is then another's, so the part's rows are those that come to it.
  const end = needsAll ? last : (before(operators, filters).at(-1) ?? pair.base.operator);
  const isComputed = end === last || own.every(({ clause }) => clause.computed.length === 0);
  return { operator: end.id, fit: isComputed && hasItsColumns(part, end) ? 'exact' : 'columns' };
}
