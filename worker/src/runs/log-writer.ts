import { setTimeout as delay } from 'node:timers/promises';
import type { RunEvent, RunEventBody, RunOutcome } from '@streamfiddle/core/runs';
import type { Cell } from '@streamfiddle/core/tables';
import {
  isStorageFull,
  STORAGE_FULL,
  type Appended,
  type ClaimedRun,
  type RunClaims,
} from '@streamfiddle/db/runs';

/** Rows are grouped into events of about this size, so that no reader is handed a huge one. */
const EVENT_BYTES = 32 * 1024;
/** One append keeps Redis from all other work, so it is kept short. */
const APPEND_BYTES = 256 * 1024;
const APPEND_ATTEMPTS = 6;
const RETRY_MS = 500;

export interface LogWriter {
  /** Written at once, or together with all that gathers while the write before it is under way. */
  emit(event: RunEventBody): void;
  /** Resolves once all that was emitted is in the log, or never will be. */
  flushed(): Promise<void>;
  end(outcome: RunOutcome): Promise<void>;
}

export interface LogWriterOptions {
  run: Pick<ClaimedRun, 'id' | 'seq' | 'at'>;
  claims: Pick<RunClaims, 'append'>;
  /** The log takes no more from this worker, so the run should stop. */
  onLost: () => void;
  /** Storage was full from this `seq` on. Called after `onLost`. */
  onFull?: (seq: number) => void;
  /** Sees the events of each append, and adds what must be written together with them. */
  annotate?: (entries: { event: RunEvent; bytes: number }[]) => Pick<Appended, 'ledger' | 'drop'>;
}

type RowsBody = Extract<RunEventBody, { type: 'rows' }>;

interface Pending {
  at: number;
  body: RunEventBody;
  /** Estimated, and only for rows. */
  bytes: number;
}

function sizeOf(values: Cell[]): number {
  return values.reduce((bytes, value) => bytes + (value?.length ?? 2) + 3, 25);
}

/** Writes the end that viewers have been shown meanwhile, as soon as there is room for it. */
export async function endWhenThereIsRoom(
  { run, claims }: Pick<LogWriterOptions, 'run' | 'claims'>,
  seq: number,
  elapsedMs: number,
): Promise<void> {
  const ended: RunEvent = { seq, at: elapsedMs, type: 'ended', elapsedMs, ...STORAGE_FULL };
  const appended = { firstSeq: seq, lines: [JSON.stringify(ended)], end: { repeatable: false } };
  // Any other failure leaves the run to the sweep.
  while (await claims.append(run.id, appended).then(() => false, isStorageFull))
    await delay(RETRY_MS, undefined, { ref: false });
}

export function createLogWriter(options: LogWriterOptions): LogWriter {
  const { run, claims, onLost, onFull, annotate } = options;
  const requestedAt = performance.now() - run.at;
  const pending: Pending[] = [];
  let seq = run.seq;
  let open = true;
  let writing: Promise<void> | undefined;

  function addRows({ result, rows, exact }: RowsBody, at: number): void {
    rows.forEach((row, index) => {
      const cells = exact?.[index];
      const bytes = sizeOf(row.values) + (cells ? sizeOf(cells) : 0);
      const last = pending.at(-1);
      const joinable =
        last?.body.type === 'rows' && last.bytes < EVENT_BYTES ? last.body : undefined;
      if (last && joinable?.result === result && !joinable.exact === !cells) {
        joinable.rows.push(row);
        if (cells) joinable.exact?.push(cells);
        last.bytes += bytes;
      } else {
        const body: RowsBody = {
          type: 'rows',
          result,
          rows: [row],
          ...(cells && { exact: [cells] }),
        };
        pending.push({ at, body, bytes });
      }
    });
  }

  function takeAppend(): Appended {
    const appended: Appended = { firstSeq: seq + 1, lines: [] };
    const entries: { event: RunEvent; bytes: number }[] = [];
    let bytes = 0;
    for (const { at, body } of pending) {
      const event = { seq: ++seq, at, ...body };
      const line = JSON.stringify(event);
      entries.push({ event, bytes: line.length });
      appended.lines.push(line);
      if (body.type === 'ended') appended.end = { repeatable: body.repeatable };
      bytes += line.length;
      if (bytes >= APPEND_BYTES) break;
    }
    pending.splice(0, appended.lines.length);
    return { ...appended, ...annotate?.(entries) };
  }

  async function append(appended: Appended): Promise<'written' | 'lost' | 'full'> {
    let full = false;
    for (let attempt = 0; attempt < APPEND_ATTEMPTS; attempt++) {
      try {
        return (await claims.append(run.id, appended)) ? 'written' : 'lost';
      } catch (error) {
        full = isStorageFull(error);
        await delay(RETRY_MS);
      }
    }
    return full ? 'full' : 'lost';
  }

  async function write(): Promise<void> {
    // Whatever else is emitted in this turn of the event loop goes along.
    await Promise.resolve();
    while (pending.length > 0) {
      const appended = takeAppend();
      const result = await append(appended);
      if (result === 'written') continue;
      open = false;
      pending.length = 0;
      onLost();
      if (result === 'full') onFull?.(appended.firstSeq);
    }
    writing = undefined;
  }

  function emit(body: RunEventBody): void {
    if (!open) return;
    const at = Math.round(performance.now() - requestedAt);
    if (body.type === 'rows') addRows(body, at);
    else pending.push({ at, body, bytes: 0 });
    writing ??= write();
  }

  return {
    emit,
    flushed: async () => writing,
    async end(outcome) {
      emit({ type: 'ended', ...outcome });
      open = false;
      await writing;
    },
  };
}
