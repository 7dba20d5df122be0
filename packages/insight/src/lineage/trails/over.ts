import type { Operator, StateEntry } from '@streamfiddle/core/trace';
import { addToPool, idOf, leaveSeat, takeSeat, type Intake, type Pool, type Row } from '../rows';
import type { TrailSetting, Turn } from '../trail';
import { describeTtl, forKey } from '../wording';
import { OrderingTrail } from './ordering';

export type Frame = NonNullable<Operator['frame']>;

/** One key's rows in the order in which Flink emitted them. Those before `oldest` have left the frame. */
interface Partition extends Pool {
  times: number[];
  oldest: number;
}

/** An OVER window in time order. Each row is made of the rows in its frame. */
export class OverTrail extends OrderingTrail {
  readonly #frame: Frame;
  readonly #partitions = new Map<string, Partition>();

  constructor(setting: TrailSetting, frame: Frame) {
    super(setting);
    this.#frame = frame;
  }

  protected react({ intake, timer, late, rows }: Turn): void {
    if (intake && late) this.dropLate(intake, () => 'Flink dropped it.');
    else if (intake) this.hold(intake);
    let peers: [Row, Intake][] = [];
    let peersTime = NaN;
    for (const row of rows) {
      const own = this.release(row);
      if (!own) continue;
      const time = (this.operator.time === 'event' ? own.time : timer?.time) ?? NaN;
      // A RANGE takes in all rows of one time before it emits any of them.
      if (this.#frame.unit === 'rows' || time !== peersTime) {
        this.#advance(peers, peersTime);
        peers = [];
      }
      peers.push([row, own]);
      peersTime = time;
    }
    this.#advance(peers, peersTime);
  }

  protected override expire({ key }: StateEntry): void {
    const partition = this.#partitions.get(idOf(key));
    this.#partitions.delete(idOf(key));
    for (const seat of partition?.seats.slice(partition.oldest) ?? []) {
      seat.holder.stop = this.because('expired', this.step, () => ({
        message: `The rows${forKey(this.operator, key)} outlived ${describeTtl(this.operator)}. Later rows start again from nothing.`,
      }));
    }
  }

  #advance(peers: [Row, Intake][], time: number): void {
    const keyId = peers[0]?.[1].keyId;
    if (keyId === undefined) return;
    const partition = this.#partitions.get(keyId) ?? { rows: [], seats: [], times: [], oldest: 0 };
    this.#partitions.set(keyId, partition);
    const { unit, preceding = Infinity, lags } = this.#frame;
    const { seats, times } = partition;
    for (const [, own] of peers) {
      takeSeat(partition, own);
      times.push(time);
    }
    for (let seat; (seat = seats[partition.oldest]); partition.oldest++) {
      const behind =
        unit === 'rows'
          ? seats.length - 1 - partition.oldest
          : time - (times[partition.oldest] ?? 0);
      if (!(behind > preceding)) break;
      leaveSeat(seat);
    }
    for (const [row, own] of peers) {
      const lagged = lags?.flatMap((lag) => seats[seats.length - 1 - lag]?.holder ?? []);
      if (lagged) this.derive(row, [...new Set([own, ...lagged])]);
      else addToPool(partition, row);
    }
  }
}
