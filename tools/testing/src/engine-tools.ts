import {
  createToolbox,
  printProgress,
  provideEngineTools,
  readSettings,
  type EngineTools,
} from '@streamfiddle/cli';
import type { EngineFiles } from '@streamfiddle/flink-pool';
import { provideFlink } from './tested-flink';

/** Java, the sandbox and the tested version's engine, as a worker would find them. */
export async function engineTools(): Promise<EngineTools & { engine: EngineFiles }> {
  const settings = readSettings({ JAVA_HOME: process.env.JAVA_HOME });
  const tools = await provideEngineTools(settings, createToolbox(printProgress), printProgress);
  return { ...tools, engine: await provideFlink() };
}
