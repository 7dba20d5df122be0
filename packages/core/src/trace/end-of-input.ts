import type { Step } from './step';

// Apart from the schemas, which the first page does not load.
export function endsAllInput({ event, table }: Step): boolean {
  return event === 'end' && table === null;
}
