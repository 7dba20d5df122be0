import type { Flink } from '@streamfiddle/core/fiddles';
import type { Settings } from '../settings/settings';
import { INTERRUPTED, runningServer } from '../stack/any-server';
import { aborted, interruption } from '../terminal/interruption';
import { Problem } from '../terminal/problem';
import { printProgress } from '../terminal/progress';
import { createServerClient, type RunClient } from './server-client';

/**
 * Does some work on the server at `url`, else on the stack that is running on this home, else on
 * an engine of this process's own, as jars also need. Resolves with the exit status.
 */
export async function withAnyClient(
  settings: Settings,
  { url, flink, jar = [] }: { url?: string; flink: Flink; jar?: string[] },
  work: (client: RunClient, stopping: AbortSignal) => Promise<number>,
): Promise<number> {
  if (jar.length > 0 && url !== undefined) {
    throw new Problem(
      `--jar is for an engine on this machine, and ${url} is a server. Leave one of them out.`,
    );
  }
  const running = jar.length > 0 ? null : runningServer(settings, url);
  if (running !== null) return work(createServerClient(running), interruption());

  printProgress(`Starting Flink ${flink}`);
  const [{ startLocalEngine }, { createLocalClient }, { readKafkaFile }] = await Promise.all([
    import('../stack/local-engine'),
    import('./local-client'),
    import('../stack/services'),
  ]);
  const kafka = settings.kafkaFile === undefined ? [] : await readKafkaFile(settings.kafkaFile);
  const engine = await startLocalEngine(settings, { ...settings, flink, kafka });
  const stopping = interruption();
  try {
    await Promise.race([engine.ready, aborted(stopping)]);
    if (stopping.aborted) return INTERRUPTED;
    return await work(createLocalClient(engine.executor, settings.limits.tableDataBytes), stopping);
  } finally {
    await engine.close();
  }
}
