import { DEFAULT_LIMITS } from '@streamfiddle/core/limits';
import { fiddleSchema } from '@streamfiddle/core/fiddles';
import { runRequestSchema, RunState } from '@streamfiddle/core/runs';
import { engineTools, onTestedFlink, scratchFolder, until } from '@streamfiddle/testing';
import { createExecutor } from './create-executor';

export const PATIENT = { timeoutMs: 100_000 };

const tools = await engineTools();

/** An executor with an engine of its own, for tests that set it up differently or harm it. */
export function ownExecutor({ limits, ...options } = {}) {
  const scratch = scratchFolder();
  const executor = createExecutor({
    limits: { ...DEFAULT_LIMITS, ...limits },
    home: scratch.path,
    logger: { info() {}, error() {} },
    ...tools,
    ...options,
  });
  return {
    status: () => executor.status(),
    enginePid: () => until(async () => (await executor.status()).enginePid, PATIENT),
    validate: (fiddle) => executor.validate(fiddleSchema.parse(fiddle)),
    prepare: (request, owner = 'someone') =>
      executor.prepare(runRequestSchema.parse(onTestedFlink(request)), owner),
    start(request) {
      const state = new RunState();
      const events = [];
      const emit = (event) => state.apply({ ...event, seq: events.push(event), at: 0 });
      const execution = executor.execute(runRequestSchema.parse(onTestedFlink(request)), { emit });
      return {
        state,
        events,
        send: (input) => execution.send(input),
        outcome: execution.outcome,
        hasRows: () => until(() => state.results[0]?.changelog.length > 0, PATIENT),
        stop(reason = 'user') {
          execution.stop(reason);
          return execution.outcome;
        },
      };
    },
    async close() {
      await executor.close();
      scratch.remove();
    },
  };
}
