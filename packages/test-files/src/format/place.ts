/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Mistake {
  place: Place;
  message: string;
}

export function placeText({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}

export function mistakeText({ place, message }: Mistake): string {
  return `${placeText(place)}: ${message}`;
}

/** The test itself is wrong, so it says nothing about the SQL. */
export class Malformed extends Error {
  override readonly name = 'Malformed';
  readonly mistakes: Mistake[];

  constructor(...mistakes: Mistake[]) {
    super(mistakes.map(mistakeText).join('\n'));
    this.mistakes = mistakes;
  }
}
