import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';

export const FLINK_VERSION = '2.3.0';

/** All that one version's engine runs from. */
export interface EngineFiles {
  flink: Flink;
  /** That of its planner, which decides what SQL means. */
  release: string;
  /** Holds engine.jar, and stock/engine-stock.jar. */
  classes: string;
  /** Holds Flink's jars: lib/, connectors/, kafka/, and in stock/ those that the engine leaves out. */
  jars: string;
}

function engineFolder(): string {
  const manifest = createRequire(import.meta.url).resolve('@streamfiddle/flink-pool/package.json');
  return join(dirname(manifest), 'engine');
}

/** The default version's engine, whose jars come with it. */
export function builtInEngine(): EngineFiles {
  const dist = join(engineFolder(), 'dist');
  return { flink: DEFAULT_CHOICES.flink, release: FLINK_VERSION, classes: dist, jars: dist };
}

/** Where one version's files come from. */
export interface EngineSupply extends Pick<EngineFiles, 'flink' | 'release'> {
  /** The patch of each part, where they differ. */
  parts?: string;
  /** The size of the download. */
  bytes: number;
  isFetched(): boolean;
  /** Fetches and builds what is missing. It rejects with a message for the user. */
  provide(options?: {
    signal?: AbortSignal;
    onBytes?: (bytes: number) => void;
  }): Promise<EngineFiles>;
}
