import { closeSync, existsSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { livePid, markOf, signalProcess } from '../processes/process-mark';
import { startTethered, type Launch, type TetheredProcess } from '../processes/tethered-process';
import { messageOf, Problem } from '../terminal/problem';
import type { Progress } from '../terminal/progress';

export interface DaemonPlan {
  name: 'Postgres' | 'Redis';
  /** Holds its log and the mark of its process. */
  home: string;
  launch: Omit<Launch, 'output'>;
  /** Called before each start, when no earlier process of it is alive. */
  prepare?: () => void;
  isReady: () => Promise<boolean> | boolean;
  progress: Progress;
}

export interface Daemon {
  close(): Promise<void>;
}

/** A private database server. */
export interface Store extends Daemon {
  url: string;
}

const POLL_MS = 15;
const RESTART_PAUSE_MS = 300;
/** After a crash, the old server's children take a moment to let go of its files. */
const START_ATTEMPTS = 5;
const LEFTOVER_GRACE_MS = 10_000;

/** Runs a server for as long as we do, and starts it again whenever it dies. */
export async function startDaemon(plan: DaemonPlan): Promise<Daemon> {
  const { name, home, launch, progress } = plan;
  const logFile = join(home, `${name.toLowerCase()}.log`);
  const markFile = join(home, `${name.toLowerCase()}.pid`);
  const closing = new AbortController();
  let current: TetheredProcess;

  async function start(): Promise<void> {
    for (let attempt = 1; ; attempt++) {
      plan.prepare?.();
      const output = openSync(logFile, 'a', 0o600);
      current = await startTethered({ ...launch, output }).finally(() => closeSync(output));
      writeFileSync(markFile, markOf(current.pid) ?? '');
      while (current.running) {
        if (closing.signal.aborted || (await plan.isReady())) return;
        await sleep(POLL_MS);
      }
      if (attempt === START_ATTEMPTS) {
        const tail = readFileSync(logFile, 'utf8').trimEnd().split('\n').slice(-6).join('\n');
        throw new Problem(`${name} does not start. The end of ${logFile}:\n${tail}`);
      }
      await sleep(RESTART_PAUSE_MS);
    }
  }

  async function supervise(): Promise<void> {
    const closed = (): boolean => closing.signal.aborted;
    while (!closed()) {
      await current.exited;
      if (closed()) return;
      progress(`${name} stopped unexpectedly; starting it again`);
      try {
        await start();
      } catch (error) {
        progress(messageOf(error));
        // A start that fails at once, as on a full disk, would else leave no turn for Ctrl-C.
        await sleep(RESTART_PAUSE_MS);
      }
    }
    await current.stop();
  }

  await endLeftover(markFile, `SIG${launch.stopSignal ?? 'TERM'}`);
  if (existsSync(logFile)) renameSync(logFile, `${logFile}.old`);
  await start();
  const supervision = supervise();
  return {
    async close() {
      closing.abort();
      await current.stop();
      await supervision;
    },
  };
}

/** The server of a stack that was killed may still be shutting down, or may have lost its tether. */
async function endLeftover(markFile: string, signal: NodeJS.Signals): Promise<void> {
  const mark = existsSync(markFile) ? readFileSync(markFile, 'utf8') : '';
  const pid = livePid(mark);
  if (pid === null) return;
  signalProcess(pid, signal);
  const deadline = Date.now() + LEFTOVER_GRACE_MS;
  while (livePid(mark) !== null) {
    if (Date.now() > deadline) signalProcess(pid, 'SIGKILL');
    await sleep(POLL_MS);
  }
}
