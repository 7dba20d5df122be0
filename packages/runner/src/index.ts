export type { EngineSupply } from '@streamfiddle/flink-pool';
export { createExecutor, type ExecutorOptions } from './create-executor';
export { InputRefusal, type Executor, type ExecutorStatus, type LiveTable } from './executor';
export type { Execution } from './executor';
export { keepWarm, OnDemand, VersionNotReady, type ServedVersion } from './on-demand';
export { readKafkaClusters, type KafkaCluster } from './tables/kafka-settings';
export { columnNames, projection } from './tables/table-log';
