import { says, type Rule } from '../rule';

export const EXHAUSTION_RULES: Rule[] = [
  says(
    /^Java heap space|^Requested array size|^Required length exceeds|^GC overhead/,
    'This needs more memory than the engine has; look for a value or a state that grows very large.',
    'REPEAT',
    'LPAD',
    'RPAD',
  ),
  says(
    /^Stack overflow$/,
    'The statement is nested too deeply for Flink; flatten it, or split it into views.',
  ),
];
