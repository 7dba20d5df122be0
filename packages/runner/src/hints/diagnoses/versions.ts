import { choiceOf, DEFAULT_CHOICES } from '@streamfiddle/core/fiddles';
import {
  bareTableFunctions,
  dialectOf,
  isWord,
  wrapTableFunctions,
  type Token,
} from '@streamfiddle/sql';
import {
  PARSE_FAILED,
  phraseAtFault,
  sideOfFault,
  type Advice,
  type Diagnosis,
} from '../diagnosis';
import type { Scene } from '../scene';
import { code } from '../spelling';

/** What to write in place of what the version lacks. */
const INSTEAD: Record<string, string> = {
  'ON CONFLICT': 'It lets the latest row win, as `DO DEDUPLICATE` does.',
  QUALIFY: 'Select the `ROW_NUMBER()` in a subquery, and filter on it outside.',
  VARIANT: 'Keep the JSON in a STRING, and read it with `JSON_VALUE`.',
};

function lacks({ fiddle }: Scene, what: string): string {
  return `Flink ${choiceOf(fiddle, 'flink')} has no ${code(what)}, which Flink ${DEFAULT_CHOICES.flink} has.`;
}

function bareTableFunction(scene: Scene): Advice | null {
  if (!dialectOf(scene.fiddle.flink).wrapsTableFunctions) return null;
  const call = bareTableFunctions(scene.tokens).find((each) => sideOfFault(scene, each) === 'at');
  if (!call) return null;
  const edits = scene.script.flatMap(({ panel, tokens }) =>
    wrapTableFunctions(tokens).map((edit) => ({ panel, ...edit })),
  );
  const name = call[0]?.text.toUpperCase() ?? '';
  return {
    hint: `Flink ${choiceOf(scene.fiddle, 'flink')} reads a window function only as ${code(`FROM TABLE(${name}(…))`)}, a form that every version takes.`,
    place: call.slice(0, 3),
    fix: { label: 'Put it in TABLE(…)', edits },
  };
}

/** Only DO DEDUPLICATE means what happens without the clause. */
function withoutOnConflict({ tokens, panel }: Scene, [on]: Token[]): Advice['fix'] {
  const at = tokens.findIndex((token) => token === on);
  const [from, last] = [tokens[at - 1]?.to, tokens[at + 3]];
  if (from === undefined || !last || !isWord(last, 'DEDUPLICATE')) return undefined;
  return { label: 'Remove ON CONFLICT', edits: [{ panel, from, to: last.to, insert: '' }] };
}

function newerPhrase(scene: Scene): Advice | null {
  for (const phrase of dialectOf(scene.fiddle.flink).lacksPhrases) {
    const place = phraseAtFault(scene, phrase);
    if (!place) continue;
    const fix = phrase === 'ON CONFLICT' ? withoutOnConflict(scene, place) : undefined;
    return { hint: `${lacks(scene, phrase)} ${INSTEAD[phrase] ?? ''}`.trim(), place, fix };
  }
  return null;
}

function newerFunction(scene: Scene, name: string): Advice | null {
  const upper = name.toUpperCase().replace('TRANSLATE3', 'TRANSLATE');
  if (!dialectOf(scene.fiddle.flink).lacksFunctions.has(upper)) return null;
  const call = scene.marked.find((token) => isWord(token, upper));
  return { hint: lacks(scene, upper), place: call && [call] };
}

/** SQL that is right, but for a later version than the fiddle's. */
export const VERSION_DIAGNOSES: Diagnosis[] = [
  { when: PARSE_FAILED, advise: bareTableFunction },
  { when: PARSE_FAILED, advise: newerPhrase },
  { when: /withOrdinality=true/, advise: newerPhrase },
  {
    when: /Unknown identifier '(VARIANT|BITMAP)'/i,
    advise: (scene, type) => {
      const name = type.toUpperCase();
      if (!dialectOf(scene.fiddle.flink).lacksPhrases.includes(name)) return null;
      const place = scene.tokens.filter((token) => isWord(token, name)).slice(0, 1);
      return { hint: `${lacks(scene, name)} ${INSTEAD[name] ?? ''}`.trim(), place };
    },
  },
  {
    when: /OVER windows' ordering in stream mode must be defined on a time attribute/,
    advise: (scene) =>
      scene.fiddle.flink === '1.20'
        ? {
            hint: 'When streaming, Flink 1.20 takes an OVER window only in order of time. Order it by a time attribute, or use batch mode or Flink 2.3.',
            place: phraseAtFault(scene, 'OVER'),
          }
        : null,
  },
  { when: /No match found for function signature ([^(\s]+)/, advise: newerFunction },
];
