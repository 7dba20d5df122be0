import type { Limits } from '@streamfiddle/core/limits';
import type { FlinkPool, PoolLogger } from '@streamfiddle/flink-pool';
import type { Admit } from './planning-gate';
import type { Suspects } from './resuming/suspects';
import type { KafkaCluster } from './tables/kafka-settings';

/** What an executor lends to each run and validation. */
export interface RunServices {
  pool: FlinkPool;
  suspects: Suspects;
  limits: Limits;
  admit: Admit;
  /** The CPU time that a statement gets while someone types. */
  checkSeconds?: number;
  logger: PoolLogger;
  hasCluster: boolean;
  kafka: KafkaCluster[];
}
