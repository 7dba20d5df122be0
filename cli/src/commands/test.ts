import { testFileJsonSchema } from '@streamfiddle/test-files/format';
import type { Settings } from '../settings/settings';
import { INTERRUPTED } from '../stack/any-server';
import { checkedJar } from '../stack/function-jars';
import { aborted, interruption } from '../terminal/interruption';
import { Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';
import { Changes } from '../testing/changes';
import { MALFORMED, PASSED, TestSession, type TestOptions } from '../testing/session';

export interface TestFlags extends TestOptions {
  jsonSchema?: boolean;
}

/** Status 1 says that a test failed, so whatever keeps the tests from running must not end so. */
function told(error: unknown): number {
  if (!(error instanceof Problem)) throw error;
  console.error(`streamfiddle: ${error.message}`);
  return MALFORMED;
}

async function runOnce(session: TestSession): Promise<number> {
  session.read();
  await session.run();
  return session.status;
}

/** A path may be gone for a moment, as while a branch is checked out. */
function hasChanged(session: TestSession): boolean {
  try {
    return session.read();
  } catch (error) {
    told(error);
    return false;
  }
}

async function keepRunning(session: TestSession, stopping: AbortSignal): Promise<number> {
  const changes = new Changes();
  session.read();
  try {
    for (let changed = true; !stopping.aborted;) {
      changes.follow(session.folders, session.files);
      if (changed) {
        await session.run().catch(told);
        printProgress('Waiting for a change. Press Ctrl-C to stop.\n');
      }
      await changes.next();
      changed = hasChanged(session);
    }
    return INTERRUPTED;
  } finally {
    changes.close();
  }
}

async function runTests(paths: string[], flags: TestFlags, settings: Settings): Promise<number> {
  settings.jars.forEach(checkedJar);
  const session = new TestSession(paths.length > 0 ? paths : ['.'], flags, settings);
  const stopping = interruption();
  let status: number;
  try {
    const work = flags.watch ? keepRunning(session, stopping) : runOnce(session);
    status = await Promise.race([work, aborted(stopping).then(() => INTERRUPTED)]);
  } finally {
    await session.close();
  }
  const runnable = session.outcomes.filter((each) => each.status !== 'malformed');
  const shown = runnable.find((each) => each.status === 'failed') ?? runnable[0];
  if (flags.open && shown && !stopping.aborted) {
    await (await import('../testing/open-run')).openRun(shown, settings, flags.url);
  }
  return status;
}

export function test(paths: string[], flags: TestFlags, settings: Settings): Promise<number> {
  if (!flags.jsonSchema) return runTests(paths, flags, settings).catch(told);
  console.log(JSON.stringify(testFileJsonSchema(), null, 2));
  return Promise.resolve(PASSED);
}
