/** Edits between two words, where swapping two neighbours counts as one. */
function distance(left: string, right: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, column) => column);
  for (let row = 1; row <= left.length; row++) {
    const current = [row];
    for (let column = 1; column <= right.length; column++) {
      const swapped = left[row - 1] === right[column - 2] && left[row - 2] === right[column - 1];
      current[column] = Math.min(
        (previous[column] ?? Infinity) + 1,
        (current[column - 1] ?? Infinity) + 1,
        (previous[column - 1] ?? Infinity) + (left[row - 1] === right[column - 1] ? 0 : 1),
        swapped ? (older[column - 2] ?? Infinity) + 1 : Infinity,
      );
    }
    [older, previous] = [previous, current];
  }
  return previous[right.length] ?? Infinity;
}

/** Longer words are no names, and would make the comparison slow. */
const MAX_WORD_CHARACTERS = 256;

function normalize(word: string): string {
  return word.toLowerCase().replace(/[_-]/g, '');
}

function digitsOf(word: string): string {
  return word.replace(/\D/g, '');
}

/** The one candidate that the word is a slip for; undefined if none is near, or two are as near. */
export function closestSpelling(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > MAX_WORD_CHARACTERS) return undefined;
  const typed = normalize(word);
  const allowed = typed.length < 3 ? 0 : typed.length < 7 ? 1 : 2;
  const [best, second] = [...new Set(candidates)]
    .filter((each) => each !== word && Math.abs(normalize(each).length - typed.length) <= allowed)
    // `q1` and `q2`, or LOG1P and LOG10, are different things.
    .filter((each) => digitsOf(each) === digitsOf(word))
    .map((candidate) => ({ candidate, edits: distance(typed, normalize(candidate)) }))
    .filter(({ edits }) => edits <= allowed)
    .sort((left, right) => left.edits - right.edits);
  return best && best.edits !== second?.edits ? best.candidate : undefined;
}

/** Marks a name or a piece of SQL in a hint, as Markdown does. */
export function code(text: string): string {
  return `\`${text.replaceAll('`', '')}\``;
}

const MAX_LISTED = 8;

/** Joins names as a sentence does, and counts those past the first few. */
export function listOf(names: readonly string[], conjunction = 'and'): string {
  const more = names.length - MAX_LISTED;
  const marked = names.map(code);
  const items = more > 1 ? [...marked.slice(0, MAX_LISTED), `${more} more`] : marked;
  if (items.length < 2) return items.join('');
  return `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1) ?? ''}`;
}
