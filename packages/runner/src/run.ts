import { createTurns, deferred, type Deferred } from '@streamfiddle/core/async';
import type {
  RunError,
  RunEventBody,
  RunOutcome,
  RunRequest,
  StopReason,
} from '@streamfiddle/core/runs';
import { withoutRecording, type RunInput, type Step } from '@streamfiddle/core/trace';
import {
  EngineLostError,
  FlinkError,
  type EngineLoss,
  type GatewaySession,
} from '@streamfiddle/flink-pool';
import { selectedPart } from '@streamfiddle/sql';
import { errorOfLoss } from './budgets';
import { RunFailure, RunStop } from './endings';
import {
  InputRefusal,
  type Execution,
  type Hold,
  type RunOptions,
  type RunOutput,
} from './executor';
import type { Caps } from './results';
import { ResumableOutput } from './resuming/resumable-output';
import { SentEvents } from './resuming/sent-events';
import { RunScope } from './run-scope';
import { ScriptRun } from './script-run';
import { Script } from './script/script';
import type { RunServices } from './services';
import { usageOf } from './validation';

const MOST_LOSSES = 5;

type Ending = { repeatable: boolean } | { thrown: unknown };

interface Attempt {
  script: ScriptRun;
  scope: RunScope;
}

/** The recording has a cap of its own, so that it never stops a run. */
function countedBytes(event: RunEventBody): number {
  return Buffer.byteLength(JSON.stringify('step' in event ? withoutRecording(event.step) : event));
}

/** One run from request to outcome: its time limit, its stop, and its next try if its engine is lost. */
export class Run implements Execution {
  readonly outcome: Promise<RunOutcome>;
  wasBystander = false;

  readonly #request: RunRequest;
  readonly #output: RunOutput;
  readonly #attemptOutput: ResumableOutput;
  readonly #options: RunOptions;
  readonly #services: RunServices;
  readonly #stopping = new AbortController();
  /** Resolves once the attempt can take a new event. */
  #attempt: Deferred<Attempt> = deferred();
  readonly #inTurn = createTurns();
  #timeLimit: NodeJS.Timeout | undefined;
  readonly #sent: SentEvents;
  #toldOfInput = false;
  #isApart: boolean;
  #timesSuspected = 0;

  constructor(request: RunRequest, output: RunOutput, options: RunOptions, services: RunServices) {
    this.#request = selectedPart(request, request.selection);
    this.#output = output;
    this.#attemptOutput = new ResumableOutput(output, request.keepOpen && !options.live);
    this.#sent = new SentEvents(services.limits);
    this.#options = options;
    this.#services = services;
    this.#isApart = services.suspects.has(this.#request);
    this.outcome = this.#run();
  }

  stop(reason: StopReason): void {
    this.#stopping.abort(new RunStop(reason));
  }

  send(input: RunInput): Promise<Step> {
    return this.#inTurn(() => this.#send(input));
  }

  rest(): Promise<void> {
    return this.#inTurn(async () => {
      const { script, scope } = await this.#attempt.promise;
      await scope.until(script.rest());
    });
  }

  async #send(input: RunInput): Promise<Step> {
    try {
      const attempt = await this.#attempt.promise;
      const event = this.#sent.add(input);
      try {
        return await this.#deliver(input, attempt).catch((error: unknown) => {
          if (!(error instanceof EngineLostError)) throw error;
          return this.#sent.whenResent(event);
        });
      } catch (error) {
        this.#sent.takeBack();
        throw error;
      }
    } catch (error) {
      if (error instanceof InputRefusal) throw error;
      throw new InputRefusal('INPUT_CLOSED', 'The run has ended, so it takes no more input.');
    }
  }

  async #deliver(input: RunInput, { script, scope }: Attempt): Promise<Step> {
    scope.signal.throwIfAborted();
    if (!this.#toldOfInput && !('end' in input)) {
      this.#toldOfInput = true;
      this.#output.emit({ type: 'sent' });
    }
    const step = await scope.until(script.send(input));
    this.#timeLimit?.refresh();
    return step;
  }

  /** Gives a later attempt what the run has been sent. */
  async #sendAgain(attempt: Attempt): Promise<void> {
    let answer: (() => void) | undefined;
    for (const event of this.#sent.all) {
      try {
        const step = await this.#deliver(event.input, attempt);
        answer = () => event.resent?.resolve(step);
      } catch (error) {
        if (!(error instanceof InputRefusal)) throw error;
        if (!event.resent)
          attempt.scope.notice(`An event could not be sent again. ${error.message}`);
        answer = () => event.resent?.reject(error);
      }
    }
    attempt.scope.signal.throwIfAborted();
    this.#attemptOutput.caughtUp();
    // Only the last can have a sender who waits, and who will look for its step in the log.
    answer?.();
  }

  async #run(): Promise<RunOutcome> {
    let startedAt = performance.now();
    void this.#options.hold?.released.then(() => (startedAt = performance.now()));
    const { selection, part } = this.#request;
    if (selection) this.#output.emit({ type: 'selection', selection });
    if (part !== undefined) this.#output.emit({ type: 'part', part });
    let ending = await this.#try();
    for (let losses = 1; losses < MOST_LOSSES && this.#deservesAnotherTry(ending); losses++) {
      const earlier = this.#attempt;
      this.#attempt = deferred();
      this.#attempt.promise.then(earlier.resolve, earlier.reject);
      this.#attemptOutput.beginNextAttempt(this.#sent.all.length > 0);
      ending = await this.#try((attempt) => this.#sendAgain(attempt));
    }
    const over = new RunStop('shutdown');
    this.#attempt.reject(over);
    this.#sent.close(over);
    const elapsedMs = Math.round(performance.now() - startedAt);
    const plain = { stopReason: null, error: null, elapsedMs, repeatable: false };
    if ('repeatable' in ending) return { ...plain, status: 'finished', ...ending };
    const { thrown } = ending;
    return thrown instanceof RunStop
      ? { ...plain, status: 'stopped', stopReason: thrown.reason }
      : { ...plain, status: 'failed', error: this.#errorOf(thrown) };
  }

  get #isHeld(): boolean {
    return this.#options.hold?.isReleased === false;
  }

  /** Until it is released, the run counts for no more than a check, and any trouble ends it. */
  #hold(hold: Hold, session: GatewaySession, scope: RunScope): void {
    session.makeExpendable(this.#services.limits.checkSeconds);
    scope.signal.addEventListener('abort', () => hold.giveUp());
    void hold.released.then(() => {
      session.makeOrdinary();
      this.#timeLimit?.refresh();
    });
  }

  /** A rule resumes by its own means. */
  #deservesAnotherTry(ending: Ending): boolean {
    if (this.#isHeld || this.#options.live || this.#stopping.signal.aborted) return false;
    if (!('thrown' in ending && ending.thrown instanceof EngineLostError)) return false;
    const { loss } = ending.thrown;
    // Whoever killed the engine may have meant its runs, but could not bring back sent events.
    if (loss === 'killed') return this.#request.keepOpen;
    return loss !== 'closed' && !this.#isGuilty(loss);
  }

  /** The engine could not stop it, or it was a suspect already and is now the only one. */
  #isGuilty(loss: EngineLoss): boolean {
    return loss === 'runaway' || (loss === 'only-suspect' && this.#timesSuspected > 1);
  }

  #noteLoss({ lost }: GatewaySession): void {
    const loss = lost.aborted ? (lost.reason as EngineLostError).loss : undefined;
    this.wasBystander = loss === 'bystander';
    if (loss !== 'runaway' && loss !== 'suspect' && loss !== 'only-suspect') return;
    this.#services.suspects.add(this.#request);
    this.#timesSuspected++;
    this.#isApart = true;
  }

  #capsOf({ limits }: RunRequest): Caps {
    const { changelogRows, changelogBytes } = this.#services.limits;
    return this.#options.live
      ? { rows: Infinity, bytes: Infinity }
      : { rows: Math.min(changelogRows, limits?.rows ?? Infinity), bytes: changelogBytes };
  }

  /** Rows are counted where they can be cut between updates. All else in the log is counted here. */
  #scopeWithin(caps: Caps): RunScope {
    const scope: RunScope = new RunScope({
      emit: (event) => {
        const counts = event.type !== 'rows' && caps.bytes < Infinity;
        if (counts) caps.bytes -= countedBytes(event);
        // A notice may say why the run is about to stop.
        if (counts && caps.bytes < 0 && event.type !== 'notice') scope.end(new RunStop('bytes'));
        else this.#attemptOutput.emit(event);
      },
    });
    return scope;
  }

  async #try(catchUp?: (attempt: Attempt) => Promise<void>): Promise<Ending> {
    const { pool, suspects, limits, admit, hasCluster, kafka } = this.#services;
    const request = this.#request;
    const { live } = this.#options;
    const hold = this.#isHeld ? this.#options.hold : undefined;
    const caps = this.#capsOf(request);
    const scope = this.#scopeWithin(caps);
    scope.endWith(this.#stopping.signal);
    let session: GatewaySession | undefined;
    try {
      session = await (this.#isApart
        ? suspects.leaseApart(scope.signal)
        : pool.lease(scope.signal));
      if (hold) this.#hold(hold, session, scope);
      scope.endWith(session.lost);
      if (this.#timesSuspected > 0) await scope.until(suspects.awaitTurn(session));
      const seconds = Math.min(limits.runSeconds, request.limits?.seconds ?? Infinity);
      if (!live) this.#timeLimit = setTimeout(() => this.stop('time'), seconds * 1000);
      const reading = Script.read(request, session, limits, live !== undefined, request.part);
      const script = new ScriptRun({
        request,
        session,
        scope,
        limits,
        caps,
        admit,
        live,
        hold,
        hasCluster,
        kafka: request.realTopics === false ? [] : kafka,
        script: await scope.until(reading),
        usage: () => usageOf(request, this.#services),
      });
      const attempt = { script, scope };
      const opened = Promise.resolve(catchUp?.(attempt)).then(() => this.#attempt.resolve(attempt));
      const [repeatable] = await scope.until(Promise.all([script.run(), opened]));
      // The end of input is answered before the run's own end can cut it off.
      await scope.until(this.#inTurn(() => Promise.resolve()));
      return { repeatable };
    } catch (error) {
      return { thrown: scope.signal.aborted ? scope.signal.reason : error };
    } finally {
      clearTimeout(this.#timeLimit);
      this.#timeLimit = undefined;
      scope.end(new RunStop('shutdown'));
      await session?.close();
      if (session) this.#noteLoss(session);
    }
  }

  #errorOf(thrown: unknown): RunError {
    if (thrown instanceof RunFailure) return thrown.error;
    if (thrown instanceof EngineLostError) return errorOfLoss(thrown, this.#isGuilty(thrown.loss));
    if (thrown instanceof FlinkError) {
      const badCell = thrown.failure.causes.some(({ type }) => type === 'BadCellException');
      const detail = thrown.failure.causes.map(({ message }) => message).join('\n');
      return { code: badCell ? 'DATA_ERROR' : 'RUNTIME_ERROR', message: thrown.message, detail };
    }
    this.#services.logger.error({ err: thrown }, 'A run failed unexpectedly');
    return {
      code: 'RUNTIME_ERROR',
      message: 'Streamfiddle itself failed during this run. Its log has the details.',
    };
  }
}
