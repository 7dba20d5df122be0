export { firstWhere } from './first-where';
export { JobTrails } from './job-trails';
export { droppedInLastStep, lateTables } from './lateness';
export { isAddition, type Intake, type Stop } from './rows';
export { lineageOf, type RecordedRun, type RunLineage } from './run-lineage';
export type { Due, Trail } from './trail';
export { WindowTrail } from './trails/window';
export { nameOf } from './wording';
