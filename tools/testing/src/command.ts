import { ROOT, signalProcess, startTethered } from '@streamfiddle/cli';
import { once } from 'node:events';
import { join } from 'node:path';
import { until } from './until';

/** The `streamfiddle` command as a process of its own. */
export interface CommandProcess {
  readonly pid: number;
  /** Settles with the exit status once all its output is in. */
  readonly exited: Promise<number | null>;
  readonly running: boolean;
  stdout(): string;
  /** Stdout and stderr together. */
  output(): string;
  /** Waits for its output to match, and fails if it ends first. */
  printed(pattern: RegExp): Promise<RegExpExecArray>;
  /** Sends the signal and waits for the process to end. */
  kill(signal?: NodeJS.Signals): Promise<number | null>;
  close(): Promise<void>;
}

export interface CommandOptions {
  env?: NodeJS.ProcessEnv;
  cwd?: string;
  /** The program to run instead, with its first arguments. */
  executable?: [string, ...string[]];
  account?: { uid: number; gid: number };
}

const STARTUP_MS = 300_000;

/** `npm test` has just built the bundle, which starts sooner; other runs use the source. */
export function defaultExecutable(): [string, ...string[]] {
  return process.env.STREAMFIDDLE_TEST_BUILT
    ? [process.execPath, join(ROOT, 'cli/dist/main.js')]
    : [
        process.execPath,
        '--import',
        join(ROOT, 'node_modules/tsx/dist/loader.mjs'),
        join(ROOT, 'cli/src/main.ts'),
      ];
}

/** Our environment without its Streamfiddle settings, so that no test touches real data. */
function neutralEnvironment(): NodeJS.ProcessEnv {
  const setting = /^(STREAMFIDDLE_(?!TOOLS)|(DATABASE_URL|REDIS_URL|PORT|PUBLIC_URL|LOG_LEVEL)$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !setting.test(name)));
}

export async function spawnCommand(
  args: string[],
  { env, cwd, account, executable = defaultExecutable() }: CommandOptions = {},
): Promise<CommandProcess> {
  const [command, ...leading] = executable;
  const tethered = await startTethered({
    command,
    args: [...leading, ...args],
    env: { ...neutralEnvironment(), NODE_ENV: undefined, ...env },
    cwd,
    account,
    output: 'pipe',
  });
  const { child, pid } = tethered;
  let stdout = '';
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    stdout += text;
    output += text;
  });
  child.stderr?.setEncoding('utf8').on('data', (text: string) => (output += text));
  let closed = false;
  const exited = once(child, 'close').then(() => {
    closed = true;
    return tethered.exited;
  });
  return {
    pid,
    exited,
    get running() {
      return tethered.running;
    },
    stdout: () => stdout,
    output: () => output,
    async printed(pattern) {
      await until(() => closed || pattern.test(output), { timeoutMs: STARTUP_MS }).catch(
        () => null,
      );
      const match = pattern.exec(output);
      if (match) return match;
      await tethered.stop();
      throw new Error(`"${args.join(' ')}" did not print ${String(pattern)}:\n${output}`);
    },
    kill(signal = 'SIGKILL') {
      if (tethered.running) signalProcess(pid, signal);
      return tethered.exited;
    },
    close: () => tethered.stop(),
  };
}

export interface CommandResult {
  status: number | null;
  stdout: string;
  output: string;
}

/** Runs the command to its end. */
export async function runCommand(args: string[], options?: CommandOptions): Promise<CommandResult> {
  const command = await spawnCommand(args, options);
  const status = await command.exited;
  return { status, stdout: command.stdout(), output: command.output() };
}
