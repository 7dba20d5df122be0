import { setMaxListeners } from 'node:events';
import { deferred, type Deferred } from '@streamfiddle/core/async';
import type { z } from 'zod';
import type { EngineProcess } from './engine-process';
import { EngineLostError, FlinkError } from './errors';
import { onLines } from './lines';
import {
  eventSchema,
  questionSchema,
  replySchema,
  REQUESTS,
  type Binding,
  type JobEvent,
  type Method,
  type RequestBudget,
  type RequestOf,
  type ResultOf,
  type TableUse,
} from './protocol';

/** Lines of the engine's standard error that are kept to explain its death. */
const OUTPUT_LINES = 40;

/** How a JVM exits on SIGHUP, SIGINT and SIGTERM, and its sandbox on SIGKILL. */
const SIGNALLED = new Set<number | null>([129, 130, 143, 137]);

export type Binder = (use: TableUse) => Binding | Promise<Binding>;

interface OpenRequest {
  method: Method;
  reply: Deferred<unknown>;
  /** The session, job or feed that it gives work to. */
  subject: string | undefined;
}

function subjectOf(method: Method, body: object): string | undefined {
  const { job, feed } = body as { job?: string; feed?: string };
  return method === 'job.progress' ? undefined : (job ?? feed);
}

/** One JVM, and the typed conversation with it over its standard input and output. */
export class Engine {
  /** By session. */
  readonly binders = new Map<string, Binder>();
  /** By job. */
  /** Jobs that were started ahead of any run, and so do not count as running. */
  readonly heldJobs = new Set<string>();
  readonly listeners = new Map<string, (event: JobEvent) => void>();

  /** Those that were working without a pause when it was last asked. */
  busyJobs: string[] = [];
  /** It has a thread that could not be stopped, though no run is the worse for that. */
  isSpoilt = false;

  readonly #child: EngineProcess;
  readonly #requests = new Map<number, OpenRequest>();
  readonly #output: string[] = [];
  readonly #life = new AbortController();
  readonly #ready = deferred<string>();
  readonly #exited = deferred<undefined>();
  readonly #condemned = deferred<EngineLostError>();
  #requestCount = 0;
  #heard = { at: performance.now(), requestCount: 0 };
  #suspects: string[] = [];

  constructor(child: EngineProcess) {
    // Every open session listens for the engine's loss.
    setMaxListeners(0, this.#life.signal);
    this.#child = child;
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

  /** Gives the reason once a session has asked for it to be replaced. */
  get condemned(): Promise<EngineLostError> {
    return this.#condemned.promise;
  }

  get silentMs(): number {
    return performance.now() - this.#heard.at;
  }

  /** Once it is lost: the sessions, jobs and feeds that it was working for when it fell silent. */
  get suspects(): readonly string[] {
    return this.#suspects;
  }

  get recentOutput(): string {
    return this.#output.join('\n');
  }

  /** Rejects with a FlinkError or an EngineLostError. */
  async request<Name extends Method>(
    method: Name,
    body: RequestOf<Name>,
    budget?: RequestBudget,
  ): Promise<ResultOf<Name>> {
    this.lost.throwIfAborted();
    const request = ++this.#requestCount;
    const reply = deferred<unknown>();
    this.#requests.set(request, {
      method,
      reply,
      subject: budget?.session ?? subjectOf(method, body),
    });
    this.#send({ request, method, body, budget });
    return (await reply.promise) as ResultOf<Name>;
  }

  /** It goes on serving until its successor is ready. */
  condemn(reason: EngineLostError): void {
    this.#condemned.resolve(reason);
  }

  /** Kills the process. It holds nothing worth a gentler end. */
  end(reason: EngineLostError): void {
    if (this.lost.aborted) return;
    this.#suspects = [...this.busyJobs, ...this.#lastSubjects()];
    this.#life.abort(reason);
    this.#child.kill('SIGKILL');
    this.#ready.reject(reason);
    for (const { reply } of this.#requests.values()) reply.reject(reason);
    this.#requests.clear();
  }

  /** Of the requests that came after its last word, only the first can be what silenced it. */
  #lastSubjects(): string[] {
    const subjects: string[] = [];
    for (const [number, { subject }] of this.#requests) {
      if (subject === undefined) continue;
      subjects.push(subject);
      if (number > this.#heard.requestCount) break;
    }
    return subjects;
  }

  #send(message: object): void {
    this.#child.stdin.write(`${JSON.stringify(message)}\n`);
  }

  #receive(line: string): void {
    if (this.lost.aborted) return;
    // A crashing JVM writes its report to standard output.
    if (!line.startsWith('{')) return void this.#output.push(line);
    this.#heard = { at: performance.now(), requestCount: this.#requestCount };
    const message = JSON.parse(line) as object;
    if ('reply' in message) {
      this.#answer(replySchema.parse(message));
    } else if ('question' in message) {
      const { question, body } = questionSchema.parse(message);
      void this.#bind(body).then((binding) => this.#send({ answer: question, body: binding }));
    } else {
      const event = eventSchema.parse(message);
      if (event.event === 'ready') this.#ready.resolve(event.body.flinkVersion);
      else this.listeners.get(event.body.job)?.(event);
    }
  }

  /** A result of the wrong shape fails its request alone: the conversation is still in step. */
  #answer({ reply: number, result, failure }: z.infer<typeof replySchema>): void {
    const request = this.#requests.get(number);
    if (!request) return;
    this.#requests.delete(number);
    const { method, reply } = request;
    const parsed = REQUESTS[method][1].safeParse(result);
    if (failure) reply.reject(new FlinkError(failure));
    else if (parsed.success) reply.resolve(parsed.data);
    else reply.reject(new Error(`The engine's answer to ${method}: ${parsed.error.message}`));
  }

  /** Always answers, because a planner thread waits for it. */
  async #bind(use: TableUse & { session: string }): Promise<Binding> {
    try {
      const binding = await this.binders.get(use.session)?.(use);
      return binding ?? { provider: 'INVALID', message: 'Closed.' };
    } catch (error) {
      return { provider: 'INVALID', message: error instanceof Error ? error.message : 'Failed.' };
    }
  }
}
