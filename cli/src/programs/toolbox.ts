import { execa } from 'execa';
import { mkdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { withLock } from '../processes/lock';
import { Problem } from '../terminal/problem';
import type { Progress } from '../terminal/progress';
import { commandLine, installersFor, type Installer } from './installers';
import { pathFolders, versionedFolders, type Installation, type Program } from './program';

export interface Toolbox {
  find(program: Program): Promise<Installation | null>;
  /** Finds the program, or installs it, or fails with the command that would. */
  provide(program: Program): Promise<Installation>;
}

export function isRoot(): boolean {
  return process.getuid?.() === 0;
}

export function toolsFolder(env: NodeJS.ProcessEnv): string {
  if (env.STREAMFIDDLE_TOOLS) return resolve(env.STREAMFIDDLE_TOOLS);
  // Postgres never runs as root, and no other user can reach root's home.
  if (isRoot()) return '/var/cache/streamfiddle';
  return join(env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'streamfiddle');
}

export function createToolbox(progress: Progress, env = process.env): Toolbox {
  const tools = toolsFolder(env);
  const folders = pathFolders(env);

  function find(program: Program): Promise<Installation | null> {
    const own = versionedFolders(tools).map((folder) => join(folder, 'bin'));
    return program.find([...folders, ...own]);
  }

  async function run({ commands, asks }: Installer): Promise<string | null> {
    for (const [command, ...args] of commands) {
      const { failed, all } = await execa(command, args, {
        env: { ...env, DEBIAN_FRONTEND: 'noninteractive' },
        stdin: asks ? 'inherit' : 'ignore',
        all: true,
        reject: false,
      });
      if (failed) return all.split('\n').slice(-8).join('\n');
    }
    return null;
  }

  async function install(program: Program): Promise<Installation> {
    const prefix = join(tools, program.folder);
    const installers = installersFor(program, { folders, isRoot: isRoot(), prefix });
    progress(`Streamfiddle needs ${program.title}, which is not installed`);
    for (const installer of installers) {
      if (installer.asks && !(await agrees(`Run "${commandLine(installer)}"?`))) continue;
      progress(`Installing it with ${installer.name}`);
      // What an interrupted installation left would stop this one.
      rmSync(prefix, { recursive: true, force: true });
      const failure = await run(installer);
      const installed = await find(program);
      if (installed) return installed;
      progress(`That failed:\n${failure ?? 'the version that it installed will not do'}`);
    }
    const last = installers.at(-1);
    throw new Problem(
      `Install ${program.title}, or ${program.alternative}.` +
        (last ? ` This installs it:\n\n  ${commandLine(last)}\n` : ''),
    );
  }

  return {
    find,
    async provide(program) {
      const found = await find(program);
      if (found) return found;
      mkdirSync(tools, { recursive: true });
      return withLock(join(tools, 'lock'), async () => (await find(program)) ?? install(program));
    },
  };
}

async function agrees(question: string): Promise<boolean> {
  if (!process.stdin.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question(`${question} [Y/n] `).catch(() => 'n');
  terminal.close();
  return /^(y|yes|)$/i.test(answer.trim());
}
