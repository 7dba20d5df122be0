import { RunState } from '@streamfiddle/core/runs';
import { fiddleOfTest, listed } from '@streamfiddle/test-files/script';
import { createServerClient, type ServerClient } from '../running/server-client';
import type { Settings } from '../settings/settings';
import { runningServer, withAnyServer, withTemporaryServer } from '../stack/any-server';
import { aborted } from '../terminal/interruption';
import { printProgress } from '../terminal/progress';
import { hostOf } from './judge';
import type { Outcome } from './outcome';
import { sendsOf } from './play';
import { requestOf } from './trial-runs';

/** A server does not tell when an open run is at rest, so it is taken to be once it is silent. */
const SILENCE_MS = 1000;

async function untilSilent(run: RunState, read: Promise<void>): Promise<void> {
  for (let seq = -1; !run.ended && (seq !== run.seq || run.jobs.length === 0);) {
    ({ seq } = run);
    await Promise.race([read, new Promise((resolve) => setTimeout(resolve, SILENCE_MS))]);
  }
}

/** Runs the test on the server, and gives the path of a link that shows that run. */
async function linkTo(
  { trial, findings }: Outcome,
  client: ServerClient,
  mostDataBytes: number,
): Promise<string> {
  const { suite, test, flink } = trial;
  const hidden = [...trial.script.fromEnvironment.keys()];
  const script = suite.scriptOf(test, (name) =>
    hidden.includes(name) ? `\${${name}}` : undefined,
  );
  const prepared = await fiddleOfTest(
    test,
    flink,
    script,
    hostOf(trial, (fiddle) => client.check(fiddle), mostDataBytes),
  );
  const { part, trace } = findings[0]?.focus ?? {};
  const ticket = await client.startRun(
    requestOf(test, prepared, { part, trace: typeof trace === 'number' ? trace : true }),
  );
  const run = new RunState();
  const read = (async () => {
    for await (const events of client.events(ticket.id))
      for (const event of events) run.apply(event);
  })();
  if (prepared.fiddle.keepOpen) {
    await untilSilent(run, read);
    for (const { input } of sendsOf(test.send, run))
      if (!run.ended) await client.send(ticket, input);
    if (test.send.length > 0) await untilSilent(run, read);
  } else {
    await read;
  }
  const link = await client.link({ ...prepared.fiddle, runId: ticket.id, seq: run.seq });
  if (!run.ended) await client.stopRun(ticket);
  await read;
  if (hidden.length > 0) {
    const effect = run.error
      ? 'If the run needs one, and it is no secret, give it under vars.'
      : '';
    printProgress(
      `The link masks the values from the environment: ${listed(hidden)}. ${effect}`.trim(),
    );
  }
  return `/f/${link.shortCode}${link.run ? `?run=${link.run}` : ''}`;
}

/** Prints a link to the outcome's run. With no server to keep it, one is started until Ctrl-C. */
export async function openRun(
  outcome: Outcome,
  settings: Settings,
  url: string | undefined,
): Promise<void> {
  const { suite, title } = outcome.trial;
  // A stack that is already running may lack the jars.
  const needsOwn = url === undefined && (suite.jars.length > 0 || runningServer(settings) === null);
  const work = async (address: string, stopping: AbortSignal): Promise<number> => {
    const path = await linkTo(outcome, createServerClient(address), settings.limits.tableDataBytes);
    console.log(`\nOpen "${title}" at ${address}${path}`);
    if (needsOwn) {
      console.log('The link lasts until you press Ctrl-C.');
      await aborted(stopping);
    }
    return 0;
  };
  await (needsOwn
    ? withTemporaryServer({ ...settings, jars: suite.jars }, work)
    : withAnyServer(settings, url, work));
}
