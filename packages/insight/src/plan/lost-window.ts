import { splitList } from './description';
import { columnOrigin, type JobNode } from './job-graph';
import { readWindow } from './window';

const WINDOW_COLUMN = /\bwindow_(start|end|time)\d*\b/;

/** What follows a window's own result is meant to be ordinary; only labelled rows can lose theirs. */
function readsLabelledRows(node: JobNode): boolean {
  return node.inputs.some((input) =>
    readWindow(input) ? input.type === 'WindowTableFunction' : readsLabelledRows(input),
  );
}

/** Warns where a query groups by window, but the planner made it an ordinary, endless grouping. */
export function findLostWindow(node: JobNode): string | null {
  const grouping = /^(Global)?GroupAggregate$/.test(node.type);
  if (!grouping && node.type !== 'Rank' && node.type !== 'Deduplicate') return null;
  const { groupBy, partitionBy, key } = node.terms;
  const keys = splitList(groupBy ?? partitionBy ?? key ?? '');
  const byWindow = keys.some((name) => WINDOW_COLUMN.test(columnOrigin(node, name)));
  if (!byWindow || !readsLabelledRows(node)) return null;
  const [what, clause] = grouping ? ['aggregation', 'GROUP BY'] : ['ranking', 'PARTITION BY'];
  return (
    `This window ${what} has become an ordinary one: it emits at once instead of when a window ` +
    `closes, drops no late row, and keeps every window for ever. Flink sees a window only if ` +
    `${clause} has both window_start and window_end, unchanged.`
  );
}
