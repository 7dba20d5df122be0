import type { Probe, Step } from '@streamfiddle/core/trace';
import type { FlinkJob, Probed } from '@streamfiddle/flink-pool';
import type { RunScope } from '../run-scope';
import type { RecordingRoom } from './recording-room';

const MEGABYTE = 1024 * 1024;

export type Recorded = Pick<Step, 'probes' | 'state'>;

/** Two reports of one step as one. Operators are numbered after their inputs. */
export function joined(first: Probed, second: Probed): Probed {
  if (!first.probes || !second.probes) return { probes: null };
  const acts = new Map<number, Probe['acts']>();
  for (const probe of [...first.probes, ...second.probes])
    acts.set(probe.operator, (acts.get(probe.operator) ?? []).concat(probe.acts));
  const probes = [...acts].map(([operator, all]) => ({ operator, acts: all }));
  return { ...first, probes: probes.sort((a, b) => a.operator - b.operator) };
}

export interface RecorderOptions {
  scope: RunScope;
  job: FlinkJob;
  room: RecordingRoom;
  upstream: boolean;
}

/** Keeps what one job's probes report, for as long as there is room and no event is missed. */
export class Recorder {
  readonly #options: RecorderOptions;
  #isOn = true;

  constructor(options: RecorderOptions) {
    this.#options = options;
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  /** No more than this can be kept, so the engine need not hold more. */
  get mostBytes(): number {
    const { room, upstream } = this.#options;
    return Math.max(0, Math.floor(room.probes.leftFor(upstream)));
  }

  /** A step is recorded whole or not at all. */
  keep({ probes, state = [] }: Probed, stepsBefore: number): Recorded {
    if (!this.#isOn) return {};
    const recorded = probes && { probes, ...(state.length > 0 && { state }) };
    const bytes = recorded ? Buffer.byteLength(JSON.stringify(recorded)) : Infinity;
    if (recorded && bytes <= this.mostBytes) {
      this.#options.room.probes.spend(bytes);
      return recorded;
    }
    this.stop();
    this.#noticeFull(stepsBefore);
    return {};
  }

  stop(): void {
    if (this.#isOn) this.#options.scope.spawn(this.#options.job.stopRecording());
    this.#isOn = false;
  }

  #noticeFull(steps: number): void {
    const { scope, room, upstream } = this.#options;
    const megabytes = Number((room.limits.recordingBytes / MEGABYTE).toPrecision(2));
    const whose = upstream ? ' of an INSERT that feeds this result' : '';
    scope.notice(
      `The recording is full (${megabytes} MB), so operators' rows and state end at step ${steps}${whose}. The run goes on, and its result is whole.`,
    );
  }
}
