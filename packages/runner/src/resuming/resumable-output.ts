import type { RunEventBody } from '@streamfiddle/core/runs';
import type { RunOutput } from '../executor';
import { ShownOutput } from './shown-output';

const STARTED_AGAIN = 'The engine had to be replaced, so this run has started again.';
const SENT_AGAIN = 'It is given the events that were sent into it, but its rows may differ.';
const WENT_ON =
  'The engine had to be replaced. This run was given its events again, gave the same rows, and goes on.';

/**
 * Joins a run's next attempt to what its viewers have. It is held back until it has had the sent
 * events. If it has then given the same rows and steps, viewers get only what follows them.
 * Otherwise they are told that the run started again, and get all of it.
 */
export class ResumableOutput implements RunOutput {
  readonly #output: RunOutput;
  #shown: ShownOutput | undefined;
  #held: RunEventBody[] | undefined;
  #goesOn = false;
  #isBlank = true;

  constructor(output: RunOutput, takesInput: boolean) {
    this.#output = output;
    if (takesInput) this.#shown = new ShownOutput();
  }

  emit(event: RunEventBody): void {
    if (this.#held) return void this.#held.push(event);
    if (!(this.#goesOn && this.#shown?.has(event))) this.#show(event);
  }

  beginNextAttempt(hasSentEvents: boolean): void {
    if (this.#isBlank) return;
    this.#goesOn = true;
    if (hasSentEvents && this.#shown?.mayRepeat) this.#held = [];
    else this.#restart(hasSentEvents);
  }

  /** The attempt has had every sent event, and is quiet. */
  caughtUp(): void {
    const held = this.#held;
    if (!held) return;
    this.#held = undefined;
    const added = this.#shown?.newIn(held);
    if (added) this.#output.emit({ type: 'notice', notice: { message: WENT_ON } });
    else this.#restart(true);
    for (const event of added ?? held) this.#show(event);
  }

  #show(event: RunEventBody): void {
    this.#isBlank = false;
    this.#shown?.note(event);
    this.#output.emit(event);
  }

  #restart(hasSentEvents: boolean): void {
    this.#shown &&= new ShownOutput();
    this.#held = undefined;
    this.#goesOn = false;
    const message = hasSentEvents ? `${STARTED_AGAIN} ${SENT_AGAIN}` : STARTED_AGAIN;
    this.#output.emit({ type: 'restarted', message });
  }
}
