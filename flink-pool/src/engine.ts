import { setMaxListeners } from 'node:events';
import { deferred, type Deferred } from '@streamfiddle/core/async';
import { launchEngine, type EngineProcess, type LaunchOptions } from './engine-process';
import { EngineLostError, FlinkError } from './errors';
import { onLines } from './lines';
import type { Binding, EngineMessage, EngineRequests, JobEvent, TableUse } from './protocol';

/** Lines of the engine's standard error that are kept to explain its death. */
const OUTPUT_LINES = 40;

/** How a JVM exits on SIGHUP, SIGINT and SIGTERM, and its sandbox on SIGKILL. */
const SIGNALLED = new Set<number | null>([129, 130, 143, 137]);

export type Binder = (use: TableUse) => Binding;

/** One JVM, and the typed conversation with it over its standard input and output. */
export class Engine {
  /** By session. */
  readonly binders = new Map<string, Binder>();
  /** By job. */
  readonly listeners = new Map<string, (event: JobEvent) => void>();

  readonly #child: EngineProcess;
  readonly #requests = new Map<number, Deferred<unknown>>();
  readonly #output: string[] = [];
  readonly #life = new AbortController();
  readonly #ready = deferred<string>();
  readonly #exited = deferred<undefined>();
  #requestCount = 0;

  constructor(options: LaunchOptions) {
    // Every open session listens for the engine's loss.
    setMaxListeners(0, this.#life.signal);
    this.#child = launchEngine(options);
    onLines(this.#child.stdout, (line) => {
      try {
        this.#receive(line);
      } catch (error) {
        // A crash can cut a message short. Uncaught, that would end the worker too.
        this.end(new EngineLostError('failed', `A message was not understood: ${String(error)}`));
      }
    });
    onLines(this.#child.stderr, (line) => {
      if (this.#output.push(line) > OUTPUT_LINES) this.#output.shift();
    });
    // A write to a dead process fails; 'close' tells the story.
    this.#child.stdin.on('error', () => undefined);
    this.#child.on('error', (error) => {
      this.end(new EngineLostError('killed', `Java could not be started: ${error.message}`));
    });
    this.#child.on('close', (code, signal) => {
      this.end(
        signal
          ? new EngineLostError('killed', `The engine was ended by ${signal}.`)
          : new EngineLostError(
              SIGNALLED.has(code) ? 'killed' : 'failed',
              `The engine exited with status ${String(code)}.`,
            ),
      );
      this.#exited.resolve(undefined);
    });
  }

  get pid(): number | null {
    return this.#child.jvmPid ?? null;
  }

  /** Gives Flink's version once the cluster is up. */
  get ready(): Promise<string> {
    return this.#ready.promise;
  }

  get exited(): Promise<undefined> {
    return this.#exited.promise;
  }

  /** Aborts with an EngineLostError. */
  get lost(): AbortSignal {
    return this.#life.signal;
  }

  get recentOutput(): string {
    return this.#output.join('\n');
  }

  /** Rejects with a FlinkError or an EngineLostError. */
  async request<Method extends keyof EngineRequests>(
    method: Method,
    body: EngineRequests[Method][0],
  ): Promise<EngineRequests[Method][1]> {
    this.lost.throwIfAborted();
    const request = ++this.#requestCount;
    const reply = deferred<unknown>();
    this.#requests.set(request, reply);
    this.#send({ request, method, body });
    return (await reply.promise) as EngineRequests[Method][1];
  }

  /** Kills the process. It holds nothing worth a gentler end. */
  end(reason: EngineLostError): void {
    if (this.lost.aborted) return;
    this.#life.abort(reason);
    this.#child.kill('SIGKILL');
    this.#ready.reject(reason);
    for (const reply of this.#requests.values()) reply.reject(reason);
    this.#requests.clear();
  }

  #send(message: object): void {
    this.#child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  #receive(line: string): void {
    if (this.lost.aborted) return;
    // A crashing JVM writes its report to standard output.
    if (!line.startsWith('{')) return void this.#output.push(line);
    const message = JSON.parse(line) as EngineMessage;
    if ('reply' in message) {
      const reply = this.#requests.get(message.reply);
      this.#requests.delete(message.reply);
      if (message.failure) reply?.reject(new FlinkError(message.failure));
      else reply?.resolve(message.result);
    } else if ('question' in message) {
      this.#send({ answer: message.question, body: this.#bind(message.body) });
    } else if (message.event === 'ready') {
      this.#ready.resolve(message.body.flinkVersion);
    } else {
      this.listeners.get(message.body.job)?.(message);
    }
  }

  /** Always answers, because a planner thread waits for it. */
  #bind(use: TableUse & { session: string }): Binding {
    try {
      return this.binders.get(use.session)?.(use) ?? { provider: 'INVALID', message: 'Closed.' };
    } catch (error) {
      return { provider: 'INVALID', message: error instanceof Error ? error.message : 'Failed.' };
    }
  }
}
