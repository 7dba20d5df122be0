import { createToolbox, javaProgram, printProgress, Problem, ROOT } from '@streamfiddle/cli';
import { execa } from 'execa';

export const toolbox = createToolbox(printProgress);

/** Runs a program of the repository in full view, and fails if it does. */
export async function step(
  title: string,
  [command, ...args]: [string, ...string[]],
  env: NodeJS.ProcessEnv = {},
): Promise<void> {
  printProgress(title);
  const began = performance.now();
  const { failed } = await execa(command, args, {
    cwd: ROOT,
    env,
    preferLocal: true,
    stdio: ['ignore', 'inherit', 'inherit'],
    reject: false,
  });
  if (failed) throw new Problem(`Failed: ${title}`);
  printProgress(`${title}: done in ${((performance.now() - began) / 1000).toFixed(0)} s`);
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

/** The environment that Maven needs. Installs a JDK if there is none. */
export async function withJdk(): Promise<NodeJS.ProcessEnv> {
  const given = process.env.JAVA_HOME?.trim();
  const jdk = await toolbox.provide(javaProgram('javac', given === '' ? undefined : given));
  return { JAVA_HOME: jdk.path };
}
