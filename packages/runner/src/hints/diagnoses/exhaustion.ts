import { says, type Diagnosis } from '../diagnosis';

export const EXHAUSTION_DIAGNOSES: Diagnosis[] = [
  says(
    /^Java heap space|^Requested array size|^Required length exceeds|^GC overhead/,
    'This needs more memory than the engine has; look for a value or a state that grows very large.',
    'REPEAT',
    'LPAD',
    'RPAD',
  ),
];
