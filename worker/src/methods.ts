import { WorkerError, type WorkerMethods } from '@streamfiddle/db/workers';
import type { Executor, ExecutorStatus } from '@streamfiddle/runner';
import type { RuleTaker } from './rules/rule-taker';
import type { RunTaker } from './runs/run-taker';

/** Validations yield to runs, so under load they pile up; an answer that late is of no use. */
const PENDING_VALIDATIONS = 32;

export interface MethodOptions {
  executor: Executor;
  runs: RunTaker;
  rules: RuleTaker;
  status: () => Promise<ExecutorStatus>;
}

/** How this worker answers the servers' calls. */
export function createWorkerMethods({
  executor,
  runs,
  rules,
  status,
}: MethodOptions): WorkerMethods {
  let pending = 0;

  async function unlessBusy<Result>(work: () => Promise<Result>): Promise<Result> {
    if (pending >= PENDING_VALIDATIONS) {
      throw new WorkerError('BUSY', 'Flink is busy with runs. Try again in a moment.');
    }
    pending++;
    try {
      return await work();
    } finally {
      pending--;
    }
  }

  return {
    status,
    validate: ({ fiddle, withUsage }) => unlessBusy(() => executor.validate(fiddle, { withUsage })),
    explain: (request) => unlessBusy(() => executor.explain(request)),
    previewMessages: (request) => unlessBusy(() => executor.previewMessages(request)),
    writeMessages: (rows) => unlessBusy(() => executor.writeMessages(rows)),
    parse: (statements) => executor.parse(statements),

    async stop({ runId, reason }) {
      ((await runs.find(runId)) ?? (await rules.find(runId)))?.stop(reason);
      return null;
    },

    async send({ runId, input }) {
      const run = await runs.find(runId);
      if (run) return run.send(input);
      const why = (await rules.find(runId))
        ? "A rule takes its events from its room's stream."
        : 'The run has ended.';
      throw new WorkerError('INPUT_CLOSED', why);
    },
  };
}
