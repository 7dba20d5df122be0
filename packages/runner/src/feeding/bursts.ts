import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { InputRow } from '@streamfiddle/core/tables';

/** Flink's default for `pipeline.auto-watermark-interval`. */
export const WATERMARK_INTERVAL_MS = 200;

/** When a table's watermark moves, and who said so. */
export interface WatermarkPace {
  periodic: boolean;
  /** The script decides, so the fiddle's switch does nothing. */
  scripted: boolean;
}

export function watermarkPace(
  options: Record<string, string> | undefined,
  setsInterval: boolean,
  chosen: Fiddle['watermarks'],
): WatermarkPace {
  const strategy = options?.['scan.watermark.emit.strategy']?.toLowerCase();
  if (strategy !== undefined) return { periodic: strategy === 'on-periodic', scripted: true };
  return { periodic: setsInterval || chosen === 'periodic', scripted: setsInterval };
}

/** How a row stands to the one before it in its table. */
export interface Arrival {
  /** Enough time has passed for a periodic watermark to have moved. */
  startsBurst: boolean;
  /** Its `_wait` passes for the other tables too. */
  waits: boolean;
  /** Something says when it arrives. Rows of which nothing does count as one burst. */
  arrivalKnown: boolean;
  /** Its watermark is periodic, and waits for more rows of its burst. */
  withholds: boolean;
}

export function arrivalOf(row: InputRow, before: InputRow | undefined): Arrival {
  const { waitMs, brokerTime, burst } = row;
  const waits = (waitMs ?? 0) > 0;
  const apart =
    brokerTime !== undefined &&
    before?.brokerTime !== undefined &&
    Math.abs(brokerTime - before.brokerTime) > WATERMARK_INTERVAL_MS;
  return {
    startsBurst: waits || apart || burst === 'starts',
    waits,
    arrivalKnown: (waitMs ?? brokerTime ?? burst) !== undefined,
    withholds: false,
  };
}

interface BurstEvent {
  input: { pace: WatermarkPace };
  scanned: readonly unknown[];
  arrival?: Arrival;
}

/**
 * Settles the bursts of events that are in arrival order. Each table's last event ends a burst, so
 * no watermark is left waiting for a row that may never come.
 */
export function markBursts(events: readonly BurstEvent[]): void {
  const latest = new Map<BurstEvent['input'], Arrival>();
  for (const { input, scanned, arrival } of events) {
    if (arrival?.waits) latest.clear();
    else if (!arrival || arrival.startsBurst) latest.delete(input);
    // A deletion of what is not there reaches no scan, so it can release nothing.
    if (!arrival || scanned.length === 0) continue;
    const before = latest.get(input);
    if (before) before.withholds = input.pace.periodic;
    arrival.startsBurst = !before;
    latest.set(input, arrival);
  }
}

/** Tells, row after row, where each INSERT begins. One job may write for several. */
export function insertBursts(sizes: readonly number[] = []): () => InputRow['burst'] {
  let total = 0;
  const starts = new Set([0, ...sizes.map((size) => (total += size))]);
  let written = 0;
  return () => (starts.has(written++) ? 'starts' : 'goes-on');
}
