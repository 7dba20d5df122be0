export { JobTrails } from './job-trails';
export { lineageOf, type RecordedRun, type RunLineage } from './run-lineage';
