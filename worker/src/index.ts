export { startWorker, type Worker, type WorkerConfig } from './worker';
export { readKafkaClusters, type KafkaCluster } from '@streamfiddle/runner';
