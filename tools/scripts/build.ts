import { exitWith, flinkSupply, printProgress, readSettings } from '@streamfiddle/cli';
import { FLINKS } from '@streamfiddle/core/versions';
import { buildStale } from './stale-builds';
import { toolbox } from './steps';

await exitWith(async () => {
  await buildStale();
  // The package holds our classes for every version, and the jars of only the default one.
  if (process.argv[2] === 'prepare') {
    const tools = {
      toolbox,
      progress: printProgress,
      javaHome: readSettings(process.env).javaHome,
    };
    for (const flink of FLINKS) await flinkSupply(flink, tools).provide();
  }
  return 0;
});
