import { RunState, type RunEventBody, type RunRequest } from '@streamfiddle/core/runs';
import { InputRefusal, type Execution, type Executor } from '@streamfiddle/runner';
import { Malformed, type TestCase } from '@streamfiddle/test-files/format';

/** A view or CTE need not read every table that the test sends into. */
export function sendsOf(send: TestCase['send'], run: RunState): TestCase['send'] {
  const read = new Set(run.jobs.flatMap(({ operators }) => operators.map(({ table }) => table)));
  const isUnread = (name: string): boolean =>
    !read.has(name) && run.tables.some((table) => table.name === name);
  return send.filter(
    ({ input }) => run.part === null || !('table' in input && isUnread(input.table)),
  );
}

/** Says whether the run is at rest and still open. Otherwise it ends by itself. */
async function feed(execution: Execution, send: TestCase['send'], run: RunState): Promise<boolean> {
  const rests = (): Promise<boolean> =>
    execution.rest().then(
      () => true,
      () => false,
    );
  if (!(await rests())) return false;
  for (const { input, place } of sendsOf(send, run)) {
    try {
      await execution.send(input);
    } catch (error) {
      if (!(error instanceof InputRefusal)) throw error;
      // The event has made the job fail, or there is no job left to take it.
      if (error.code === 'INPUT_CLOSED') return rests();
      throw new Malformed({ place, message: error.message });
    }
  }
  return send.length === 0 || rests();
}

/**
 * Runs a request to its end. An open input is not ended: the run is stopped once all that it was
 * given has had its effect. Throws Malformed if an event is refused.
 */
export async function play(
  executor: Executor,
  request: RunRequest,
  send: TestCase['send'],
): Promise<RunState> {
  const run = new RunState();
  const emit = (event: RunEventBody): void => run.apply({ ...event, seq: run.seq + 1, at: 0 });
  emit({ type: 'started', flinkVersion: executor.flinkVersion, cached: false });
  const execution = executor.execute(request, { emit });
  try {
    if (request.keepOpen && (await feed(execution, send, run))) execution.stop('user');
  } catch (error) {
    execution.stop('user');
    throw error;
  }
  emit({ type: 'ended', ...(await execution.outcome) });
  return run;
}
