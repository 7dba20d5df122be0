import { spawn, type ChildProcess, type IOType } from 'node:child_process';
import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import { signalProcess } from './process-mark';

export interface Launch {
  command: string;
  args: string[];
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  account?: { uid: number; gid: number };
  /** Where stdout and stderr go. */
  output: IOType | number;
  /** An open file that the process receives as descriptor 3. */
  descriptor?: number;
  /** The signal that asks it to shut down. */
  stopSignal?: 'INT' | 'TERM';
}

export interface TetheredProcess {
  readonly child: ChildProcess;
  readonly pid: number;
  /** Settles with the exit status; a process ended by a signal has none. */
  readonly exited: Promise<number | null>;
  readonly running: boolean;
  /** Asks it to shut down, and kills it if it takes too long. */
  stop(): Promise<void>;
}

const STOP_GRACE_MS = 30_000;

// A shell waits on a pipe from us and then becomes the program. The pipe closes however we end,
// kill -9 included; a line on it means that the program has ended by itself.
const TETHER = '(read -r _ <&4 || kill -s "$0" $$) >/dev/null 2>&1 & exec "$@" 4<&-';

/**
 * Starts a process that cannot outlive this one. It has its own process group, so a Ctrl-C
 * reaches only us and we choose the order in which things stop.
 */
export async function startTethered(launch: Launch): Promise<TetheredProcess> {
  const { command, args, env, cwd, account, output, descriptor, stopSignal = 'TERM' } = launch;
  const child = spawn('/bin/sh', ['-c', TETHER, stopSignal, command, ...args], {
    env,
    cwd,
    ...account,
    detached: true,
    stdio: ['ignore', output, output, descriptor ?? 'ignore', 'pipe'],
  });
  await once(child, 'spawn');
  const pid = child.pid ?? 0;
  const tether = child.stdio[4] as Duplex;
  tether.on('error', () => tether.destroy());
  let running = true;
  const exited = new Promise<number | null>((resolve) => {
    child.once('exit', (status) => {
      running = false;
      tether.end('\n');
      resolve(status);
    });
  });
  return {
    child,
    pid,
    exited,
    get running() {
      return running;
    },
    async stop() {
      if (!running) return;
      child.kill(`SIG${stopSignal}`);
      child.kill('SIGCONT');
      const overdue = setTimeout(() => signalProcess(-pid, 'SIGKILL'), STOP_GRACE_MS);
      await exited;
      clearTimeout(overdue);
    },
  };
}
