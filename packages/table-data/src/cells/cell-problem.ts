/** Why a cell's text is not a value of its type. */
export interface CellProblem {
  problem: string;
}

const QUOTED_CHARACTERS = 40;

/** Users' text as a message shows it: quoted, and cut short between whole characters. */
export function quoted(text: string): string {
  const characters = Array.from(text.slice(0, 2 * QUOTED_CHARACTERS + 2));
  if (characters.length <= QUOTED_CHARACTERS) return `"${text}"`;
  return `"${characters.slice(0, QUOTED_CHARACTERS).join('')}…"`;
}

export function refuse(text: string, cause: string): CellProblem {
  return { problem: `${quoted(text)} ${cause}` };
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}
