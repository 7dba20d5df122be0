/** A part of a page that learners get only when they ask for it, or have answered. */
export interface AsideHeading {
  kind: 'hint' | 'explanation';
  /** The heading has more to say than its kind: `Hint 1: Group first`. */
  titled: boolean;
}

/** `exact` knows only the headings of the first release, which stored lessons may depend on. */
export type HeadingStyle = 'lenient' | 'exact';

const EXACT = /^(hint( \d+)?|explanation)$/i;
const LENIENT =
  /^[^\p{L}]*(?:(?:first|second|third|another|last) )?(?:hint|explanation)s?\s*(?:#?\d+|one|two|three)?\s*(?:(?:[:.)(!–—]|- )\s*(.*))?$/isu;
const SOUNDS_SECRET = /^[^\p{L}]*(?:hints?|explanations?|solutions?|answers?)\b/iu;

function kindOf(heading: string): AsideHeading['kind'] {
  return /hint|explanation/i.exec(heading)?.[0].toLowerCase() === 'hint' ? 'hint' : 'explanation';
}

/** A loose spelling counts only on a page that can have such a part. Elsewhere it is a heading. */
export function readAsideHeading(
  heading: string,
  depth: number,
  allowed: AsideHeading['kind'][],
): AsideHeading | null {
  const kind = kindOf(heading);
  if (depth === 3 && EXACT.test(heading)) return { kind, titled: false };
  const match = depth >= 3 && allowed.includes(kind) ? LENIENT.exec(heading) : null;
  return match && { kind, titled: Boolean(match[1]) };
}

/** Whether the author may believe that what follows this heading is kept from learners. */
export function soundsSecret(heading: string): boolean {
  return SOUNDS_SECRET.test(heading);
}

export function isBareAside(heading: string): boolean {
  return EXACT.test(heading.replace(/:$/, ''));
}
