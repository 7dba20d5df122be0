import {
  createToolbox,
  printProgress,
  provideEngineTools,
  readSettings,
  type EngineTools,
} from '@streamfiddle/cli';

/** Java and the sandbox, as a worker would find them. */
export function engineTools(): Promise<EngineTools> {
  const settings = readSettings({ JAVA_HOME: process.env.JAVA_HOME });
  return provideEngineTools(settings, createToolbox(printProgress), printProgress);
}
