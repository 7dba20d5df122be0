import { ENGINE_BUILD, ROOT, WEB_BUILD, withLock } from '@streamfiddle/cli';
import { execa } from 'execa';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { step, withJdk } from './steps';

const BUILDS = {
  'flink-pool': { title: 'the engine', output: ENGINE_BUILD },
  web: { title: 'the page', output: WEB_BUILD },
  cli: { title: 'the command', output: join(ROOT, 'cli', 'dist') },
};
type Build = keyof typeof BUILDS;

const STAMPS = join(ROOT, '.turbo', 'built');

async function turboHashes(): Promise<Map<string, string>> {
  const options = { cwd: ROOT, preferLocal: true };
  const { stdout } = await execa('turbo', ['run', 'build', '--dry=json'], options);
  const { tasks } = JSON.parse(stdout) as { tasks: { taskId: string; hash: string }[] };
  return new Map(tasks.map(({ taskId, hash }) => [taskId, hash]));
}

/**
 * Has turbo build what has changed. What has not is left untouched, not restored from turbo's
 * cache, because another stack may be running on those files.
 */
export async function buildStale(builds = Object.keys(BUILDS) as Build[]): Promise<void> {
  mkdirSync(STAMPS, { recursive: true });
  await withLock(join(STAMPS, 'lock'), async () => {
    const hashes = await turboHashes();
    const hashOf = (build: Build): string => hashes.get(`@streamfiddle/${build}#build`) ?? '';
    const stale = builds.filter((build) => {
      const stamp = join(STAMPS, build);
      const isBuilt = existsSync(BUILDS[build].output) && existsSync(stamp);
      return !isBuilt || readFileSync(stamp, 'utf8') !== hashOf(build);
    });
    if (stale.length === 0) return;

    for (const build of stale) rmSync(join(STAMPS, build), { force: true });
    const titles = new Intl.ListFormat('en-GB').format(stale.map((build) => BUILDS[build].title));
    const filters = stale.map((build) => `--filter=@streamfiddle/${build}`);
    await step(
      `Building ${titles}`,
      ['turbo', 'run', 'build', '--output-logs=errors-only', ...filters],
      { ...(stale.includes('flink-pool') && (await withJdk())), quiet: true },
    );
    for (const build of stale) writeFileSync(join(STAMPS, build), hashOf(build));
  });
}
