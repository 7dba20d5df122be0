import { tablesFeeding, type JobNode } from './job-graph';
import { kindOf } from './operator-kinds';
import { readTiming } from './timing';
import { firstOpenWindow, type AlignedShape } from './window';

/** An operator that can lose a table's rows for being late. */
export interface LateRisk {
  /** Flink's counter shows every such loss. */
  counted: boolean;
  /** Asked of a row at or behind the watermark. */
  loses(eventTime: number, watermark: number): boolean;
}

/** Remembers its last answer, since reckoning in a time zone is slow and late rows come in runs. */
function missesWindow(shape: AlignedShape, timeZone: string): LateRisk['loses'] {
  let known = { from: 0, end: 0 };
  return (time, watermark) => {
    if (time < known.from || time >= known.end) {
      known = { from: time, end: firstOpenWindow(shape, time, null, timeZone)?.end ?? Infinity };
    }
    return known.end - 1 <= watermark;
  };
}

function riskAt(node: JobNode, timeZone: string): LateRisk | null {
  const timing = readTiming(node);
  if (timing?.kind === 'conflicts') return null;
  if (timing?.kind === 'window') {
    const { shape } = timing.window;
    if (shape.kind === 'session') {
      return { counted: true, loses: (time, watermark) => time + shape.gapMs - 1 <= watermark };
    }
    // Where windows overlap, Flink counts only a row that has missed them all.
    return { counted: shape.kind === 'tumble', loses: missesWindow(shape, timeZone) };
  }
  const counted = !kindOf(node.operator).dropsUncounted;
  const minds = timing !== null || (!counted && node.operator.time === 'event');
  return minds ? { counted, loses: () => true } : null;
}

export function lateRisks(graph: readonly JobNode[], table: string, timeZone: string): LateRisk[] {
  return graph.flatMap((node) => {
    const risk = riskAt(node, timeZone);
    return risk && tablesFeeding(node).includes(table) ? [risk] : [];
  });
}
