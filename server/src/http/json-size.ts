/** Parsing and validating cost by the value, and 10 MB can hold five million. */
export const MOST_JSON_VALUES = 100_000;

const [QUOTE, BACKSLASH, COMMA, BRACKET, BRACE] = Buffer.from('"\\,[{');

/** Reads no further than the limit, and builds nothing. The text need not be valid JSON. */
export function hasTooManyValues(json: string, most = MOST_JSON_VALUES): boolean {
  if (json.length <= most) return false;
  let values = 0;
  let inText = false;
  for (let index = 0; index < json.length; index++) {
    const code = json.charCodeAt(index);
    if (code === QUOTE) inText = !inText;
    else if (inText) index += code === BACKSLASH ? 1 : 0;
    else if ((code === COMMA || code === BRACKET || code === BRACE) && ++values > most) return true;
  }
  return false;
}
