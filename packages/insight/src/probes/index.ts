export type { RecordedChange } from './operator-rows';
export type { OperatorState } from './operator-state';
export { Recording, recordingOf } from './recording';
