/** An operator as Flink describes it: `Type(term=[value], ...)`. */
export interface Description {
  type: string;
  terms: Partial<Record<string, string>>;
}

const OPENING = '([{';
const CLOSING = ')]}';

/** Splits at the commas that lie outside brackets and string literals. */
export function splitList(text: string): string[] {
  const items: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text.charAt(at);
    // Flink names the window of an aggregate 'w$, with no closing quote.
    if (character === "'" && !text.startsWith("'w$", at)) {
      at = Math.max(at, text.indexOf("'", at + 1));
    } else if (OPENING.includes(character)) {
      depth++;
    } else if (CLOSING.includes(character)) {
      depth--;
    } else if (character === ',' && depth === 0) {
      items.push(text.slice(start, at));
      start = at + 1;
    }
  }
  items.push(text.slice(start));
  return items.map((item) => item.trim()).filter((item) => item !== '');
}

/** The arguments of `name(a, b)`. */
export function callArguments(call: string): string[] {
  const open = call.indexOf('(');
  return open < 0 ? [] : splitList(call.slice(open + 1, call.lastIndexOf(')')));
}

export function parseDescription(text: string): Description {
  const body = text.replace(/^\[\d+\]:/, '');
  const terms: Description['terms'] = {};
  for (const item of callArguments(body)) {
    const [, name, value] = /^([\w ]+)=\[(.*)\]$/s.exec(item) ?? [];
    if (name !== undefined) terms[name] = value;
  }
  return { type: /^\w*/.exec(body)?.[0] ?? '', terms };
}

/** The expression behind each output column of a `select` term. */
export function selectedColumns(select: string): Map<string, string> {
  return new Map(
    splitList(select).map((item) => {
      const [, expression = item, name = item] = /^(.*) AS ([^()']+)$/s.exec(item) ?? [];
      return [name, expression];
    }),
  );
}

/** A condition without the type annotations that Flink adds to its literals. */
export function readableCondition(condition: string): string {
  const plain = condition
    .replace(/_UTF-16LE'/g, "'")
    .replace(/:(?:VAR)?CHAR\(\d+\)(?: CHARACTER SET "[^"]*")?/g, '')
    .replace(/(?<=\d):(?:BIGINT|INTEGER|DOUBLE|DECIMAL\(\d+, \d+\))/g, '');
  // In `(a) OR (b)` the outer brackets are not a pair: the first closes before the end.
  let depth = 0;
  const closing = plain.split('').findIndex((character) => {
    depth += Number(character === '(') - Number(character === ')');
    return depth === 0;
  });
  return plain.startsWith('(') && closing === plain.length - 1 ? plain.slice(1, -1) : plain;
}
