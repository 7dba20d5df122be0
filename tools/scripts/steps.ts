import {
  createToolbox,
  javaProgram,
  mavenProgram,
  printProgress,
  Problem,
  ROOT,
} from '@streamfiddle/cli';
import { execa } from 'execa';
import { delimiter } from 'node:path';

export const toolbox = createToolbox(printProgress);

const HEARTBEAT_MS = 20_000;

export interface StepOptions {
  env?: NodeJS.ProcessEnv;
  /** Shows that it is still at work instead of its output, which appears only if it fails. */
  quiet?: boolean;
}

/** Runs a program of the repository, and fails if it does. */
export async function step(
  title: string,
  [command, ...args]: [string, ...string[]],
  { env, quiet = false }: StepOptions = {},
): Promise<void> {
  printProgress(title);
  const began = performance.now();
  const elapsed = (): string => `${((performance.now() - began) / 1000).toFixed(0)} s`;
  const heartbeat = setInterval(() => {
    if (quiet) printProgress(`${title}: ${elapsed()} so far`);
  }, HEARTBEAT_MS);
  const output = quiet ? 'pipe' : 'inherit';
  const { failed, all } = await execa(command, args, {
    cwd: ROOT,
    env,
    preferLocal: true,
    stdio: ['ignore', output, output],
    all: true,
    reject: false,
  });
  clearInterval(heartbeat);
  if (failed && quiet) console.error(all);
  if (failed) throw new Problem(`Failed: ${title}`);
  printProgress(`${title}: done in ${elapsed()}`);
}

/** Takes every step even after a failure, so that one run shows all that is wrong. */
export async function allSteps(steps: (() => Promise<void>)[]): Promise<number> {
  const failures: string[] = [];
  for (const next of steps) {
    try {
      await next();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      failures.push(error.message);
    }
  }
  for (const failure of failures) console.error(failure);
  return failures.length > 0 ? 1 : 0;
}

/** The environment that Maven needs. Installs a JDK and Maven where they are missing. */
export async function withJdk(): Promise<StepOptions> {
  const given = process.env.JAVA_HOME?.trim();
  const jdk = await toolbox.provide(javaProgram('javac', given === '' ? undefined : given));
  const maven = await toolbox.provide(mavenProgram);
  const path = [process.env.PATH, maven.path].join(delimiter);
  return { env: { JAVA_HOME: jdk.path, PATH: path } };
}
