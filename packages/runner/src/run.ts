import { createTurns, deferred, type Deferred } from '@streamfiddle/core/async';
import type { RunError, RunOutcome, RunRequest, StopReason } from '@streamfiddle/core/runs';
import type { RunInput, Step } from '@streamfiddle/core/trace';
import { EngineLostError, FlinkError, type GatewaySession } from '@streamfiddle/flink-pool';
import { selectedPart } from '@streamfiddle/sql';
import { RunFailure, RunStop } from './endings';
import { InputRefusal, type Execution, type RunOptions, type RunOutput } from './executor';
import { RunScope } from './run-scope';
import { ScriptRun } from './script-run';
import { Script } from './script/script';
import type { RunServices } from './services';
import { usageOf } from './validation';

type Ending = { repeatable: boolean } | { thrown: unknown };

/** One run from request to outcome: its time limit, its stop, and a second try if its engine fails. */
export class Run implements Execution {
  readonly outcome: Promise<RunOutcome>;

  readonly #request: RunRequest;
  readonly #output: RunOutput;
  readonly #options: RunOptions;
  readonly #services: RunServices;
  readonly #stopping = new AbortController();
  #attempt: Deferred<{ script: ScriptRun; scope: RunScope }> = deferred();
  readonly #inTurn = createTurns();
  #timeLimit: NodeJS.Timeout | undefined;
  #sentEvents = 0;
  #toldOfInput = false;

  constructor(request: RunRequest, output: RunOutput, options: RunOptions, services: RunServices) {
    this.#request = selectedPart(request, request.selection);
    this.#output = output;
    this.#options = options;
    this.#services = services;
    this.outcome = this.#run();
  }

  stop(reason: StopReason): void {
    this.#stopping.abort(new RunStop(reason));
  }

  send(input: RunInput): Promise<Step> {
    return this.#inTurn(() => this.#send(input));
  }

  async #send(input: RunInput): Promise<Step> {
    const most = this.#services.limits.sentEvents;
    if (this.#sentEvents >= most && !('end' in input)) {
      throw new InputRefusal(
        'INPUT_CLOSED',
        `A run takes ${most} sent events. End its input, or run it again.`,
      );
    }
    try {
      const { script, scope } = await this.#attempt.promise;
      if (!this.#toldOfInput && !('end' in input)) {
        this.#toldOfInput = true;
        scope.emit({ type: 'sent' });
      }
      const step = await scope.until(script.send(input));
      this.#sentEvents++;
      this.#timeLimit?.refresh();
      return step;
    } catch (error) {
      if (error instanceof InputRefusal) throw error;
      throw new InputRefusal('INPUT_CLOSED', 'The run has ended, so it takes no more input.');
    }
  }

  async #run(): Promise<RunOutcome> {
    const startedAt = performance.now();
    const { selection } = this.#request;
    if (selection) this.#output.emit({ type: 'selection', selection });
    let ending = await this.#try();
    if (this.#deservesAnotherTry(ending)) {
      this.#attempt = deferred();
      const message = 'The engine had to be replaced, so this run has started again.';
      this.#output.emit({ type: 'restarted', message });
      ending = await this.#try();
    }
    const elapsedMs = Math.round(performance.now() - startedAt);
    const plain = { stopReason: null, error: null, elapsedMs, repeatable: false };
    if ('repeatable' in ending) return { ...plain, status: 'finished', ...ending };
    const { thrown } = ending;
    return thrown instanceof RunStop
      ? { ...plain, status: 'stopped', stopReason: thrown.reason }
      : { ...plain, status: 'failed', error: this.#errorOf(thrown) };
  }

  /** Events that were sent in would be lost by starting again, and a rule resumes by its own means. */
  #deservesAnotherTry(ending: Ending): boolean {
    const engineFailed =
      'thrown' in ending &&
      ending.thrown instanceof EngineLostError &&
      ending.thrown.loss === 'failed';
    return (
      engineFailed &&
      this.#sentEvents === 0 &&
      !this.#options.live &&
      !this.#stopping.signal.aborted
    );
  }

  async #try(): Promise<Ending> {
    const { pool, limits, admit, hasCluster, kafka } = this.#services;
    const request = this.#request;
    const { live } = this.#options;
    const scope = new RunScope(this.#output);
    scope.endWith(this.#stopping.signal);
    let session: GatewaySession | undefined;
    try {
      session = await pool.lease(scope.signal);
      scope.endWith(session.lost);
      const caps = live
        ? { rows: Infinity, bytes: Infinity }
        : {
            rows: Math.min(limits.changelogRows, request.limits?.rows ?? Infinity),
            bytes: limits.changelogBytes,
          };
      const seconds = Math.min(limits.runSeconds, request.limits?.seconds ?? Infinity);
      if (!live) this.#timeLimit = setTimeout(() => this.stop('time'), seconds * 1000);
      const reading = Script.read(request, session, limits, live !== undefined);
      const script = new ScriptRun({
        request,
        session,
        scope,
        limits,
        caps,
        admit,
        live,
        hasCluster,
        kafka,
        script: await scope.until(reading),
        usage: () => usageOf(request, this.#services),
      });
      this.#attempt.resolve({ script, scope });
      const repeatable = await scope.until(script.run());
      // The end of input is answered before the run's own end can cut it off.
      await scope.until(this.#inTurn(() => Promise.resolve()));
      return { repeatable };
    } catch (error) {
      return { thrown: scope.signal.aborted ? scope.signal.reason : error };
    } finally {
      const over = new RunStop('shutdown');
      clearTimeout(this.#timeLimit);
      this.#timeLimit = undefined;
      this.#attempt.reject(over);
      scope.end(over);
      await session?.close();
    }
  }

  #errorOf(thrown: unknown): RunError {
    if (thrown instanceof RunFailure) return thrown.error;
    if (thrown instanceof EngineLostError) {
      return thrown.loss === 'runaway'
        ? {
            code: 'RUNTIME_ERROR',
            message: thrown.message,
            hint: 'Simplify the statement, or split it into views.',
          }
        : {
            code: 'ENGINE_LOST',
            message: 'The engine was lost during this run. Run it again.',
            detail: thrown.message,
          };
    }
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
