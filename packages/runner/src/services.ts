import type { Limits } from '@streamfiddle/core/limits';
import type { FlinkPool, PoolLogger } from '@streamfiddle/flink-pool';
import type { Admit } from './planning-gate';
import type { KafkaCluster } from './tables/kafka-settings';

/** What an executor lends to each run and validation. */
export interface RunServices {
  pool: FlinkPool;
  limits: Limits;
  admit: Admit;
  logger: PoolLogger;
  hasCluster: boolean;
  kafka: KafkaCluster[];
}
