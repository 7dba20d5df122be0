import type { Flink } from '@streamfiddle/core/fiddles';
import { createToolbox } from '../programs/toolbox';
import type { Settings } from '../settings/settings';
import { printProgress as progress } from '../terminal/progress';
import { flinkSupply } from '../versions/flink-supply';

const PROGRESS_STEPS = 5;

/** Readies a version of Flink, so that no run has to wait for it or needs the network. */
export async function fetchFlink(flink: Flink, { javaHome }: Settings): Promise<number> {
  const supply = flinkSupply(flink, { toolbox: createToolbox(progress), progress, javaHome });
  let told = 0;
  const { release, jars } = await supply.provide({
    onBytes(bytes) {
      const step = Math.floor((bytes / supply.bytes) * PROGRESS_STEPS);
      if (step > told) progress(`${Math.round((bytes / supply.bytes) * 100)}%`);
      told = step;
    },
  });
  console.log(`Flink ${release} is ready in ${jars}`);
  return 0;
}
