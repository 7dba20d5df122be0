import { choiceOf, type Choices } from '@streamfiddle/core/fiddles';
import { WorkerError, type WorkerMethods } from '@streamfiddle/db/workers';
import { VersionNotReady, type Executor, type ExecutorStatus } from '@streamfiddle/runner';
import type { Station } from './station';

/** Validations yield to runs, so under load they pile up; an answer that late is of no use. */
const PENDING_VALIDATIONS = 32;

export interface MethodOptions {
  stations: Station[];
  status: () => Promise<ExecutorStatus>;
  /** Tells the roster how the versions stand. */
  report: () => Promise<void>;
}

/** How this worker answers the servers' calls. */
export function createWorkerMethods({ stations, status, report }: MethodOptions): WorkerMethods {
  const pending = new Map<Station, number>();

  function stationFor(choices: Choices): Station {
    const flink = choiceOf(choices, 'flink');
    const station = stations.find((each) => each.flink === flink);
    if (station) return station;
    throw new WorkerError('UNAVAILABLE', `This worker does not serve Flink ${flink}.`);
  }

  async function unlessBusy<Result>(
    choices: Choices,
    work: (executor: Executor) => Promise<Result>,
  ): Promise<Result> {
    const station = stationFor(choices);
    const count = (): number => pending.get(station) ?? 0;
    if (count() >= PENDING_VALIDATIONS) {
      throw new WorkerError('BUSY', 'Flink is busy with runs. Try again in a moment.');
    }
    pending.set(station, count() + 1);
    try {
      return await work(station.served.executor);
    } catch (error) {
      throw error instanceof VersionNotReady
        ? new WorkerError('UNAVAILABLE', error.message)
        : error;
    } finally {
      pending.set(station, count() - 1);
    }
  }

  async function find<Held>(
    look: (station: Station) => Promise<Held | undefined>,
  ): Promise<Held | undefined> {
    return (await Promise.all(stations.map(look))).find((held) => held !== undefined);
  }

  return {
    status,
    validate: ({ fiddle, withUsage }) =>
      unlessBusy(fiddle, (executor) => executor.validate(fiddle, { withUsage })),
    prepare: ({ request, owner }) =>
      unlessBusy(request, (executor) => executor.prepare(request, owner)),
    explain: (request) => unlessBusy(request, (executor) => executor.explain(request)),
    previewMessages: (request) =>
      unlessBusy(request, (executor) => executor.previewMessages(request)),
    writeMessages: (rows) => unlessBusy(rows, (executor) => executor.writeMessages(rows)),
    parse: async (statements) => stationFor({}).served.executor.parse(statements),

    async wake(flink) {
      const station = stationFor({ flink });
      station.served.wake();
      await report();
      return station.standing;
    },

    async stop({ runId, reason }) {
      const run = await find(({ runs }) => runs.find(runId));
      (run ?? (await find(({ rules }) => rules.find(runId))))?.stop(reason);
      return null;
    },

    async send({ runId, input }) {
      const run = await find(({ runs }) => runs.find(runId));
      if (run) return run.send(input);
      const why = (await find(({ rules }) => rules.find(runId)))
        ? "A rule takes its events from its room's stream."
        : 'The run has ended.';
      throw new WorkerError('INPUT_CLOSED', why);
    },
  };
}
