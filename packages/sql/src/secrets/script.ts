import { Surroundings } from './surroundings';
import { Values, type Range } from './values';

/** A text that is being searched. */
export interface Script {
  text: string;
  around: Surroundings;
  values: Values;
}

/** A credential, and the option that it belongs to. */
export interface Finding extends Range {
  option: string;
}

export function readScript(text: string): Script {
  const around = new Surroundings(text);
  return { text, around, values: new Values(text, around) };
}
