import type { Table } from '@streamfiddle/core/tables';
import type { InputProgress } from '@streamfiddle/core/trace';
import type { RowTime } from '@streamfiddle/flink-pool';
import { watermarkDelayMs } from '@streamfiddle/insight/plan';

/** The one partition of a table that names none. */
export const SOLE_PARTITION = '';

interface Partition {
  watermark: number | null;
  idle: boolean;
}

type ClockReading = Omit<InputProgress, 'table' | 'ended' | 'timeZone' | 'flowing'>;

/** What one input has told Flink about time, partition by partition. */
export class InputClock {
  readonly delayMs: number | null;
  /** Least recently active first, which is the order in which they go idle. */
  readonly #partitions = new Map<string, Partition>();
  readonly #names: string[] = [];
  /** The watermarks that the rows of this burst have earned. */
  readonly #withheld = new Map<string, number>();
  #combined: number | null = null;
  #rows = 0;
  #lateRows = 0;
  #earliest: number | null = null;
  #latest: number | null = null;

  constructor(partitions: string[], watermark: Table['watermark']) {
    this.delayMs = watermarkDelayMs(watermark);
    for (const name of partitions) this.#activate(name);
  }

  /** In the order in which they first appeared. */
  get partitions(): readonly string[] {
    return this.#names;
  }

  get activePartitions(): string[] {
    return [...this.#partitions].filter(([, { idle }]) => !idle).map(([name]) => name);
  }

  get watermark(): number | null {
    return this.#combined;
  }

  /** The row's watermark counts once its burst has ended. */
  noteRow(partition: string, { eventTime, watermark }: RowTime): void {
    this.#rows++;
    if (eventTime !== null) {
      if (this.#combined !== null && eventTime <= this.#combined) this.#lateRows++;
      this.#earliest = Math.min(this.#earliest ?? eventTime, eventTime);
      this.#latest = Math.max(this.#latest ?? eventTime, eventTime);
    }
    this.#activate(partition);
    if (watermark === null) return;
    this.#withheld.set(partition, Math.max(this.#withheld.get(partition) ?? watermark, watermark));
  }

  endBurst(): void {
    for (const [name, watermark] of this.#withheld) {
      const partition = this.#partitions.get(name);
      if (partition) partition.watermark = Math.max(partition.watermark ?? watermark, watermark);
    }
    this.#withheld.clear();
    this.#combine();
  }

  noteWatermark(name: string, watermark: number): void {
    const partition = this.#activate(name);
    partition.watermark = Math.max(partition.watermark ?? watermark, watermark);
    this.endBurst();
  }

  noteIdle(name: string): void {
    this.endBurst();
    const partition = this.#partitions.get(name);
    if (partition) partition.idle = true;
    this.#combine();
  }

  /** `watermark` is what Flink's source reports; the clock's own only serves to count late rows. */
  read(watermark: number | null): ClockReading {
    const named = this.#names.filter((name) => name !== SOLE_PARTITION);
    return {
      watermark,
      idle: this.activePartitions.length === 0,
      partitions: named.map((name) => ({
        name,
        watermark: null,
        idle: false,
        ...this.#partitions.get(name),
      })),
      rows: this.#rows,
      delayMs: this.delayMs,
      earliestEventTime: this.#earliest,
      latestEventTime: this.#latest,
      lateRows: this.#lateRows,
    };
  }

  #activate(name: string): Partition {
    const partition = this.#partitions.get(name) ?? { watermark: null, idle: false };
    if (!this.#partitions.delete(name)) this.#names.push(name);
    this.#partitions.set(name, partition);
    partition.idle = false;
    return partition;
  }

  #combine(): void {
    let slowest = Infinity;
    let fastest = -Infinity;
    for (const { watermark, idle } of this.#partitions.values()) {
      if (!idle) slowest = Math.min(slowest, watermark ?? -Infinity);
      fastest = Math.max(fastest, watermark ?? -Infinity);
    }
    const combined = slowest === Infinity ? fastest : slowest;
    if (combined > (this.#combined ?? -Infinity)) this.#combined = combined;
  }
}
