export { startWorker, type Worker, type WorkerConfig } from './worker';
export { readKafkaClusters, type KafkaCluster } from './execution/tables/kafka-settings';
