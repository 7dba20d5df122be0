import {
  closingIndex,
  dialectOf,
  FUNCTIONS,
  functionsOf,
  isName,
  isWord,
  openingIndex,
  signatureOf,
  tokenValue,
  type Token,
} from '@streamfiddle/sql';
import { replace, rewrite } from '../edits';
import { type Advice, PARSE_FAILED, type Diagnosis, says } from '../diagnosis';
import { WINDOW_FUNCTIONS } from '../names';
import { slip } from '../respelling';
import { textOf, type Scene } from '../scene';
import { closestSpelling, code } from '../spelling';

/** Other databases' functions that take the same arguments, and give the same value, under Flink's name. */
const RENAMED: Readonly<Record<string, string>> = {
  ARRAY_LENGTH: 'CARDINALITY',
  ARRAY_SIZE: 'CARDINALITY',
  EARLIEST_BY_OFFSET: 'FIRST_VALUE',
  ENDS_WITH: 'ENDSWITH',
  GETDATE: 'NOW',
  GROUP_CONCAT: 'LISTAGG',
  IFF: 'IF',
  IIF: 'IF',
  LATEST_BY_OFFSET: 'LAST_VALUE',
  LCASE: 'LOWER',
  LEN: 'CHAR_LENGTH',
  LENGTH: 'CHAR_LENGTH',
  NVL: 'COALESCE',
  POW: 'POWER',
  RANDOM: 'RAND',
  REGEXP_LIKE: 'REGEXP',
  SAFE_CAST: 'TRY_CAST',
  SIZE: 'CARDINALITY',
  STARTS_WITH: 'STARTSWITH',
  STRING_AGG: 'LISTAGG',
  STRPOS: 'INSTR',
  TO_JSON: 'JSON_STRING',
  UCASE: 'UPPER',
};

/** Those for which Flink has another form, by their names. */
const RECAST: Readonly<Record<string, string>> = {
  'DATE_TRUNC TIMESTAMP_TRUNC': '`FLOOR(ts TO HOUR)`',
  'DATEDIFF DATE_DIFF TIMESTAMP_DIFF': '`TIMESTAMPDIFF(DAY, start, end)`',
  'DATEADD DATE_ADD DATE_SUB ADD_MONTHS': "`ts + INTERVAL '1' DAY`, or `TIMESTAMPADD(DAY, 1, ts)`",
  'DATE_PART DATEPART': '`EXTRACT(HOUR FROM ts)`',
  'TO_CHAR STRFTIME FORMAT_TIMESTAMP TIMESTAMPTOSTRING': "`DATE_FORMAT(ts, 'yyyy-MM-dd HH:mm')`",
  'STR_TO_DATE PARSE_TIMESTAMP STRINGTOTIMESTAMP': "`TO_TIMESTAMP(text, 'yyyy-MM-dd HH:mm')`",
  'TIME_BUCKET DATE_BIN': "`FROM TUMBLE(TABLE t, DESCRIPTOR(ts), INTERVAL '1' MINUTE)`",
  'EXPLODE FLATTEN': '`CROSS JOIN UNNEST(array) AS t (element)`',
  SPLIT_PART: '`SPLIT_INDEX(text, separator, index)`, which counts from 0',
  'COUNT_IF COUNTIF': '`COUNT(*) FILTER (WHERE condition)`',
  COUNT_DISTINCT: '`COUNT(DISTINCT value)`',
  COLLECT_LIST: '`ARRAY_AGG(value)`, which keeps NULLs unless IGNORE NULLS follows the value',
  COLLECT_SET: '`ARRAY_AGG(DISTINCT value)`',
  'MEDIAN PERCENTILE_CONT APPROX_PERCENTILE PERCENTILE_APPROX': '`PERCENTILE(number, 0.5)`',
  'MAX_BY MIN_BY ARG_MAX TOPK':
    '`ROW_NUMBER() OVER (PARTITION BY … ORDER BY …)` with a filter on its result',
  ISNULL: '`value IS NULL`, or `COALESCE(value, fallback)`',
  'JSON_EXTRACT GET_JSON_OBJECT EXTRACTJSONFIELD':
    '`JSON_VALUE(json, path)` for a scalar and `JSON_QUERY(json, path)` for the rest',
  'NAMED_STRUCT STRUCT': '`ROW(value, …)`, cast to a ROW type to name its fields',
};

const OWN_GRAMMAR = ['EXTRACT', 'JSON_OBJECT', 'JSON_OBJECTAGG', 'OVERLAY', 'POSITION'];

/** A week begins on another day in Flink. */
const TRUNCATED_UNIT = /^(?:SECOND|MINUTE|HOUR|DAY|MONTH|QUARTER|YEAR)$/;

function truncation(scene: Scene, call: Token): Advice | null {
  const { tokens } = scene;
  const at = tokens.indexOf(call);
  const close = closingIndex(tokens, at + 1);
  const [unit, comma, ...time] = tokens.slice(at + 2, Math.max(close, 0));
  const name = unit?.kind === 'string' ? tokenValue(unit).toUpperCase() : '';
  if (!TRUNCATED_UNIT.test(name) || comma?.text !== ',' || time.length === 0) return null;
  // After an interval, TO would be read as a part of it.
  const hasInterval = time.some((token) => isWord(token, 'INTERVAL'));
  const operand = hasInterval ? `(${textOf(scene, time)})` : textOf(scene, time);
  const text = `FLOOR(${operand} TO ${name})`;
  const hint = `In place of DATE_TRUNC, Flink has ${code(text)}.`;
  return { ...rewrite(scene, tokens.slice(at, close + 1), text, hint), place: [call] };
}

function foreignFunction(scene: Scene, name: string): Advice | null {
  const { tokens } = scene;
  const upper = name.toUpperCase();
  const calls = tokens.filter(
    (token, index) => isWord(token, upper) && tokens[index + 1]?.text === '(',
  );
  const call = calls.find((each) => scene.marked.includes(each)) ?? calls[0];
  const place = call && [call];
  const form = Object.entries(RECAST).find(([names]) => names.split(' ').includes(upper))?.[1];
  const exact = call && upper === 'DATE_TRUNC' && truncation(scene, call);
  if (exact) return exact;
  if (form) return { hint: `In place of ${upper}, Flink has this form: ${form}.`, place };
  const builtIn = functionsOf(scene.fiddle.flink).map((each) => each.name);
  const renamed = dialectOf(scene.fiddle.flink).lacksFunctions.has(RENAMED[upper] ?? '')
    ? undefined
    : RENAMED[upper];
  const meant = renamed ?? (FUNCTIONS.has(upper) ? undefined : closestSpelling(upper, builtIn));
  if (!meant || !call) return null;
  const hint = renamed
    ? `Flink calls this function ${code(meant)}.`
    : slip(scene, call, meant).hint;
  const edits = calls.map((each) => replace(scene, [each], meant));
  return { hint, place, fix: { label: `Change to ${meant}`, edits } };
}

/** Some of these names are reserved words, so the parser stops at them. */
function unparsedFunction(scene: Scene): Advice | null {
  const name = scene.tokens[scene.at]?.text.toUpperCase() ?? '';
  if (Object.hasOwn(RENAMED, name)) return foreignFunction(scene, name);
  // These have a grammar of their own, with keywords among their arguments.
  const call = scene.tokens[openingIndex(scene.tokens, scene.at) - 1];
  return isWord(call, ...OWN_GRAMMAR) ? wrongArguments(scene, call?.text ?? '') : null;
}

/** Flink objects to the `*` or the TABLE of a misspelt call before it looks the function up. */
function misspeltCall(scene: Scene): Advice | null {
  const { tokens } = scene;
  for (const [index, token] of tokens.entries()) {
    if (token.kind !== 'word' || !isName(token) || tokens[index + 1]?.text !== '(') continue;
    const upper = token.text.toUpperCase();
    if (tokens[index + 2]?.text === '*' && !FUNCTIONS.has(upper)) {
      return foreignFunction(scene, token.text);
    }
    const windowed = isWord(tokens[index + 2], 'TABLE') && !WINDOW_FUNCTIONS.includes(upper);
    const meant = windowed ? closestSpelling(upper, WINDOW_FUNCTIONS) : undefined;
    if (meant) return slip(scene, token, meant);
  }
  return null;
}

function timeUnit(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const token = tokens[at];
  if (!token || !isWord(tokens[at - 2], 'TIMESTAMPADD', 'TIMESTAMPDIFF', 'EXTRACT')) return null;
  const unit = /^(SECOND|MINUTE|HOUR|DAY|WEEK|MONTH|YEAR)S?$/.exec(
    tokenValue(token).toUpperCase(),
  )?.[1];
  if (!unit || unit === token.text.toUpperCase()) return null;
  return rewrite(
    scene,
    [token],
    unit,
    'The unit is a keyword, in the singular and without quotes.',
  );
}

function collectionCall(scene: Scene): Advice | null {
  const { tokens, at } = scene;
  const [open, close] = [tokens[at + 1], tokens[closingIndex(tokens, at + 1)]];
  if (open?.text !== '(' || !close) return null;
  return {
    hint: 'Flink builds an array or a map with square brackets, as in `ARRAY[1, 2]`.',
    fix: {
      label: 'Use square brackets',
      edits: [replace(scene, [open], '['), replace(scene, [close], ']')],
    },
  };
}

function wrongArguments(_: Scene, name: string): Advice | null {
  const known = FUNCTIONS.get(name.toUpperCase());
  return known ? { hint: `The function is called as ${code(signatureOf(known))}.` } : null;
}

function unknownFunction(scene: Scene, name: string): Advice {
  return {
    hint: `${code(name)} is not built into Flink, and functions of your own cannot be loaded here.`,
    place: isWord(scene.marked[0], name.toUpperCase()) ? scene.marked.slice(0, 1) : undefined,
  };
}

function epochToTimestamp(scene: Scene): Advice {
  const hint =
    'An epoch number becomes a timestamp with `TO_TIMESTAMP_LTZ(number, 3)` for milliseconds, or `TO_TIMESTAMP_LTZ(number, 0)` for seconds.';
  const cast = scene.tokens.filter(
    (token, index) =>
      isWord(token, 'TIMESTAMP', 'TIMESTAMP_LTZ') && isWord(scene.tokens[index - 1], 'AS'),
  );
  return { hint, place: scene.at < 0 && cast.length === 1 ? cast : undefined };
}

function plusOnText(scene: Scene): Advice {
  const signs = scene.marked.filter((token) => token.text === '+');
  const hint = 'SQL joins strings with `||`, not `+`.';
  // Between columns, or beside '1', a sum may be what is meant.
  const joinsWords = scene.marked.some(
    (token) => token.kind === 'string' && !/^[-+\d.]+$/.test(tokenValue(token)),
  );
  if (signs.length === 1 && joinsWords) return rewrite(scene, signs, '||', hint);
  return { hint: `${hint} To add numbers that are held as text, CAST them first.` };
}

const NO_MATCH = /No match found for function signature ([^(\s]+)/;

export const FUNCTION_DIAGNOSES: Diagnosis[] = [
  { when: /SQL parse failed|is not a valid time frame/, advise: timeUnit },
  { when: PARSE_FAILED, advise: unparsedFunction },
  { when: /Unknown identifier '\*'|Cannot apply '\$SCALAR_QUERY'/, advise: misspeltCall },
  { when: /function signature (?:ARRAY|MAP)\(/, advise: collectionCall },
  {
    when: /cast from NUMERIC type to TIMESTAMP|'TO_TIMESTAMP\(<(?:BIGINT|INTEGER)>/,
    advise: epochToTimestamp,
  },
  {
    when: /Cannot apply '\+' to arguments of type '<(?:VAR)?CHAR[^>]*> \+ <(?:VAR)?CHAR/,
    advise: plusOnText,
  },
  says(
    /Cannot apply '(?:CONCAT|CONCAT_WS|\|\|)'/,
    'Only strings can be joined: write `CAST(value AS STRING)` around the others.',
  ),
  says(
    /Cannot apply 'UNIX_TIMESTAMP'/,
    'UNIX_TIMESTAMP reads text, so a timestamp goes in as `CAST(ts AS STRING)`.',
  ),
  says(
    /Cannot apply 'IF'|Illegal mixing of types in CASE/,
    'Every branch must give a value of the same type: CAST the odd one.',
  ),
  { when: NO_MATCH, advise: foreignFunction },
  { when: NO_MATCH, advise: wrongArguments },
  { when: NO_MATCH, advise: unknownFunction },
  {
    when: /Cannot apply '(SUM|AVG|[-+*/])' to arguments of type '[^']*<(?:VAR)?CHAR/,
    advise: (_, name) => ({
      hint: `Flink does not turn text into a number or a timestamp by itself: CAST it before ${code(name)} takes it.`,
    }),
  },
  {
    when: /(?:number of arguments to function '|Cannot apply '|Invalid function call:\n)(\w+)/,
    advise: wrongArguments,
  },
];
