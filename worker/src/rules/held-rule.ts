import { fiddleSchema } from '@streamfiddle/core/fiddles';
import type { Limits } from '@streamfiddle/core/limits';
import type { RunError, RunEvent, RunEventBody, StopReason } from '@streamfiddle/core/runs';
import type { LiveStreams, RuleRuns } from '@streamfiddle/db/rules';
import type { ClaimedRun, RunClaims, RunLogs } from '@streamfiddle/db/runs';
import type { Executor } from '@streamfiddle/runner';
import type { StreamSource } from '@streamfiddle/table-data/streams';
import { createLogWriter } from '../runs/log-writer';
import { Delivery } from './delivery';
import { RollingLog } from './rolling-log';
import { createStreamFeed } from './stream-feed';

/** Less than a run may put out, since a rule's log stays in Redis and each visitor downloads it. */
const LOG_BYTES = 8 * 1024 * 1024;
/** A replay that has had all its events this long, and still owes rows, will never give them. */
const REPLAY_PATIENCE_MS = 15_000;
/** A rule whose engine is lost this often, each time within a minute, may be the cause. */
const MOST_LOSSES = 5;
const STEADY_MS = 60_000;

const KEEPS_LOSING: RunError = {
  code: 'ENGINE_LOST',
  message: `Flink was lost ${MOST_LOSSES} times in a row soon after this rule started.`,
  hint: 'Check that the rule does not gather state without end, then save it again.',
};

export interface RuleParts {
  workerId: string;
  limits: Limits;
  executor: Executor;
  claims: RunClaims;
  logs: RunLogs;
  streams: LiveStreams;
  ruleRuns: RuleRuns;
}

/** A rule that this worker has claimed and is executing. */
export interface HeldRule {
  /** Resolves when the rule has ended or been handed back. */
  readonly done: Promise<void>;
  /** Ends the rule's run for good. */
  stop(reason: StopReason): void;
  /** Frees its job and hands it back, to be resumed by any worker. */
  pause(): void;
  /** Called at each heartbeat. */
  review(): Promise<void>;
}

async function readLog(
  runId: string,
  { logs, limits }: RuleParts,
): Promise<{ rolling: RollingLog; events: RunEvent[] }> {
  const events: RunEvent[] = [];
  const rolling = new RollingLog({
    rows: limits.changelogRows,
    bytes: Math.min(limits.changelogBytes, LOG_BYTES),
  });
  for (let after = 0, more = true; more;) {
    const page = await logs.page(runId, after);
    for (const line of page?.lines ?? []) {
      const event = JSON.parse(line) as RunEvent;
      rolling.add(event, line.length);
      events.push(event);
      after = event.seq;
    }
    more = page !== undefined && page.lines.length > 0 && after < page.lastSeq;
  }
  return { rolling, events };
}

/** A stream that 0.1.0 began lacks the facts from which its events are now worked out. */
async function withFacts(source: StreamSource, executor: Executor): Promise<StreamSource> {
  if (source.usage) return source;
  const schemaAlone = fiddleSchema.parse({ schema: source.schema, query: '' });
  const { tables, usage } = await executor.validate(schemaAlone, { withUsage: true });
  const table = tables.find(({ name }) => name === source.table.name);
  return table ? { ...source, table, tables, usage } : source;
}

/** Undefined if the rule's stream is gone. */
export async function holdRule(run: ClaimedRun, parts: RuleParts): Promise<HeldRule | undefined> {
  const { workerId, limits, executor, claims, streams, ruleRuns } = parts;
  const [resumption, { rolling, events }] = await Promise.all([
    ruleRuns.resumption(run.id),
    readLog(run.id, parts),
  ]);
  if (!resumption) return undefined;
  const { live, ledger, reached, losses } = resumption;
  const [source, emitted] = await Promise.all([
    streams.source(live.roomId, live.epoch),
    streams.emitted(live.roomId),
  ]);
  if (!source) return undefined;

  const delivery = new Delivery({
    ledger,
    reached,
    firstEvent: live.firstEvent,
    // A rule that was given its start keeps it, however far the stream has moved while it was queued.
    keptFrom: ledger ? emitted - limits.streamHistoryEvents + 1 : 0,
    log: events,
  });
  const startedAt = performance.now();
  let replayedAt: number | undefined;
  let ending: 'stopped' | 'paused' | undefined;

  const log = createLogWriter({
    run,
    claims,
    onLost: () => end('paused'),
    annotate(entries) {
      for (const { event, bytes } of entries) {
        delivery.logged(event);
        rolling.add(event, bytes);
      }
      return { ledger: JSON.stringify(delivery.ledger), drop: rolling.takeDrops() };
    },
  });
  const write = (bodies: RunEventBody[]): void => bodies.forEach((event) => log.emit(event));
  write(delivery.opening);

  const feed = createStreamFeed({
    streams,
    source: await withFacts(source, executor),
    live: { ...live, firstEvent: delivery.ledger.firstEvent },
    async onFed(event) {
      if (event >= reached) replayedAt ??= performance.now();
      // Waiting for the log keeps a rule that puts out much from outrunning Redis.
      await Promise.all([
        ruleRuns.recordFed(run.id, workerId, event).catch(() => undefined),
        log.flushed(),
      ]);
    },
  });

  function emit(event: RunEventBody): void {
    // A job that is being torn down may flush windows that the stream has not closed.
    if (ending === undefined) write(delivery.admit(event));
  }

  const execution = executor.execute(run.request, { emit }, { live: feed });

  function end(how: typeof ending, reason: StopReason = 'shutdown'): void {
    if (ending !== undefined) return;
    ending = how;
    execution.stop(reason);
  }

  async function seeOut(): Promise<void> {
    const outcome = await execution.outcome;
    const lost = ending === undefined && outcome.error?.code === 'ENGINE_LOST';
    const earlier = performance.now() - startedAt < STEADY_MS ? losses : 0;
    const counted = execution.wasBystander ? earlier : earlier + 1;
    if (ending === 'paused' || (lost && counted < MOST_LOSSES)) {
      await log.flushed();
      await ruleRuns.release(run.id, workerId, lost ? counted : 0);
    } else {
      await log.end({ ...outcome, error: lost ? KEEPS_LOSING : outcome.error, repeatable: false });
    }
  }

  return {
    done: seeOut(),
    stop: (reason) => end('stopped', reason),
    pause: () => end('paused'),

    async review() {
      const [standing, active] = await Promise.all([
        claims.standing(run.id),
        streams.isActive(live.roomId, live.epoch),
      ]);
      if (standing.stop) end('stopped', standing.stop);
      else if (!standing.held || !active) end('paused');
      else if (
        ending === undefined &&
        delivery.replaying &&
        performance.now() - (replayedAt ?? Infinity) > REPLAY_PATIENCE_MS
      ) {
        write(delivery.abandonReplay());
      }
    },
  };
}
