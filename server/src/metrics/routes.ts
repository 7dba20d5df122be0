import type { Redis } from '@streamfiddle/db/redis';
import { readRunTally, type RunTally } from '@streamfiddle/db/runs';
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client';
import type { Server } from 'socket.io';
import type { App } from '../http/app';
import type { Workers } from '../workers/workers';

export interface MetricsOptions {
  redis: Redis;
  workers: Workers;
  io: Server;
}

function registryOf(
  tally: RunTally,
  gauges: Record<string, [help: string, value: number]>,
): Registry {
  const registry = new Registry();
  const registers = [registry];
  for (const [name, [help, value]] of Object.entries(gauges)) {
    new Gauge({ name: `streamfiddle_${name}`, help, registers }).set(value);
  }
  const counter = (name: string, help: string): Counter =>
    new Counter({ name: `streamfiddle_${name}`, help, registers, labelNames: ['status'] });
  const runs = counter('runs_ended_total', 'Runs that have ended.');
  const seconds = counter('run_seconds_total', 'Time that the ended runs took.');
  for (const { status, count, elapsedMs } of tally.ended) {
    runs.inc({ status }, count);
    seconds.inc({ status }, elapsedMs / 1000);
  }
  return registry;
}

/** Figures about runs and workers cover the whole site, so every server reports the same ones. */
export function addMetricsRoutes(app: App, { redis, workers, io }: MetricsOptions): void {
  // Watching the process costs a timer, so it starts only once somebody scrapes.
  let process: Registry | undefined;

  app.get('/metrics', { schema: { hide: true } }, async (_request, reply) => {
    if (!process) collectDefaultMetrics({ register: (process = new Registry()) });
    const [tally, health] = await Promise.all([readRunTally(redis), workers.health()]);
    const site = registryOf(tally, {
      runs_open: ['Runs that are queued or running.', tally.open],
      runs_waiting: ['Runs in the queue.', tally.waiting],
      workers: ['Workers whose engine is ready.', health?.workers ?? 0],
      flink_jobs: ['Running jobs, as Flink reports them.', health?.runningJobs ?? 0],
      sockets: ['Socket.IO connections to this server.', io.engine.clientsCount],
    });
    return reply.type(site.contentType).send(await Registry.merge([site, process]).metrics());
  });
}
