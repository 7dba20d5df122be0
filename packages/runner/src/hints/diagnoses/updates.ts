import { connectorTraits } from '@streamfiddle/core/tables';
import {
  clauseItems,
  isWord,
  openingIndex,
  optionValue,
  readDeclaration,
  readSelect,
  selectItems,
  tableName,
  type Token,
  tokenValue,
} from '@streamfiddle/sql';
import { type Edit, gapBefore, insertAfter, insertBefore, setOptions, switchMode } from '../edits';
import { type Insert, insertInto, readInserts } from '../inserts';
import { declareKey } from '../keys';
import { type Advice, phrase, type Diagnosis, says } from '../diagnosis';
import { declarationOf, type Scene, tableNamed } from '../scene';
import { runsInBatch } from '../sources';
import { code } from '../spelling';

/** What a plan node that revises its rows is in the user's SQL. */
const UPDATERS: readonly (readonly [RegExp, string])[] = [
  [
    /^(?:Global|Incremental)?Group(?:Table)?Aggregate/,
    'an aggregate with no window revises its result with each row',
  ],
  [
    /^Join\(joinType=\[(?:Left|Right|Full)Outer/,
    'an outer join takes back an unmatched row when its match arrives',
  ],
  [/^Join\(joinType=\[LeftAnti/, 'NOT IN and NOT EXISTS take back a row when its match arrives'],
  [/^(?:Rank|Deduplicate|SortLimit|Limit)/, 'keeping the top or latest rows replaces earlier ones'],
  [/^(?:TableSourceScan|ChangelogNormalize)/, 'the source table itself carries updates'],
];

const CONSUMERS: readonly (readonly [RegExp, string, string])[] = [
  [/Match/, 'MATCH_RECOGNIZE', 'MATCH_RECOGNIZE'],
  [/Over/, 'An OVER window', 'OVER'],
  [/Window/, 'This window', 'DESCRIPTOR'],
  [/IntervalJoin/, 'An interval join', 'JOIN'],
];

const LATEST_WINS = 'Let the latest row win';
const NO_CONFLICT_CLAUSE = "SET 'table.exec.sink.require-on-conflict' = 'false'";
const NEW_IN_FLINK = `This is new in Flink 2.3; ${code(NO_CONFLICT_CLAUSE)} turns it off, and Flink 1.20 does not ask.`;

function whyUpdates(node: string): string {
  return (
    UPDATERS.find(([pattern]) => pattern.test(node))?.[1] ??
    'this query revises rows that it has sent'
  );
}

function sameColumn(left: readonly Token[], right: readonly Token[]): boolean {
  const spelling = (tokens: readonly Token[]): string => tokens.map(tokenValue).join(' ');
  return spelling(left) === spelling(right);
}

/** The sink's columns that the query's GROUP BY fills; empty unless it fills one for each key. */
function groupKey(scene: Scene, { name, columns, query }: Insert): string[] {
  const index = query.findLastIndex(
    (token, each) => isWord(token, 'SELECT') && openingIndex(query, each) < 0,
  );
  if (index < 0) return [];
  const select = readSelect(query, index);
  const items = selectItems(query, select);
  const stored =
    tableNamed(scene, name)?.columns.filter(({ origin }) => origin !== 'computed') ?? [];
  const targets = columns.length > 0 ? columns : stored.map((column) => column.name);
  const key = clauseItems(query, select.GROUP).map(
    (group) => targets[items.findIndex(({ expression }) => sameColumn(expression, group))],
  );
  return key.every((column) => column !== undefined) ? key : [];
}

function sinkRefusesUpdates(scene: Scene, path: string, node: string): Advice {
  const insert = insertInto(scene, path);
  const name = insert?.name ?? tableName(path.split('.'));
  const hint = `${code(name)} can only append rows, but ${whyUpdates(node)}`;
  const sink = declarationOf(scene, name);
  const place = insert?.nameTokens;
  if (sink && optionValue(sink, 'changelog.mode') === 'append') {
    const edits = setOptions(scene, sink, { 'changelog.mode': 'retract' });
    return { hint: `${hint}.`, place, fix: { label: "Use 'changelog.mode' = 'retract'", edits } };
  }
  const canUpsert =
    insert &&
    sink &&
    connectorTraits(optionValue(sink, 'connector') ?? null).storage !== 'file' &&
    tableNamed(scene, name)?.primaryKey.length === 0;
  const keyed = canUpsert ? declareKey(scene, name, groupKey(scene, insert)) : undefined;
  return {
    hint: `${hint}: write to a table with a PRIMARY KEY that takes upserts, or only final rows, from a window or in batch mode.`,
    place,
    fix: keyed ?? (runsInBatch(scene) ? switchMode(scene, 'batch') : undefined),
  };
}

function operatorRefusesUpdates(scene: Scene, consumer: string, node: string): Advice {
  const [, name = 'This operation', keyword = ''] =
    CONSUMERS.find(([pattern]) => pattern.test(consumer)) ?? [];
  return {
    hint: `${name} takes only rows that never change, but ${whyUpdates(node)}.`,
    place: phrase(scene.tokens, keyword),
  };
}

function onConflict(scene: Scene, insert: Insert): Edit {
  const { query } = insert;
  const clause = query.findLast(
    (token, index) => isWord(token, 'FROM', 'VALUES') && openingIndex(query, index) < 0,
  );
  const gap = gapBefore(scene.fiddle[insert.panel], clause);
  return insertAfter(insert, query, `${gap}ON CONFLICT DO DEDUPLICATE`);
}

function upsertKeyDiffers(scene: Scene, path: string, key: string): Advice {
  const insert = insertInto(scene, path);
  const why = `Several of these rows could share one ${code(key)}, the table's key, so Flink asks which is to win`;
  const declaration = readDeclaration(scene.tokens);
  if (declaration) {
    return {
      hint: `${why}, and CREATE TABLE AS takes no ON CONFLICT to say so. ${NEW_IN_FLINK}`,
      place: declaration.nameTokens,
      fix: {
        label: LATEST_WINS,
        edits: [insertBefore(scene, scene.tokens, `${NO_CONFLICT_CLAUSE};\n`)],
      },
    };
  }
  const isValues = ({ query }: Insert): boolean =>
    isWord(query[0], 'VALUES') && !phrase(query, 'ON CONFLICT');
  if (insert && isValues(insert)) {
    // Every other VALUES for a table with a key would fail in its turn.
    const alike = scene.script
      .flatMap(readInserts)
      .filter((each) => isValues(each) && tableNamed(scene, each.name)?.primaryKey.length);
    const edits = alike.map((each) => onConflict(scene, each));
    return {
      hint: `${why}, with ON CONFLICT. ${NEW_IN_FLINK}`,
      place: insert.nameTokens,
      fix: { label: LATEST_WINS, edits },
    };
  }
  return {
    hint: `${why}: make the query's key the same, or add ON CONFLICT. ${NEW_IN_FLINK}`,
    place: insert?.nameTokens,
    fix: insert && { label: LATEST_WINS, edits: [onConflict(scene, insert)] },
  };
}

export const UPDATE_DIAGNOSES: Diagnosis[] = [
  {
    when: /Table sink '(.+?)' doesn't support consuming .*? by node (.*)/,
    advise: sinkRefusesUpdates,
  },
  { when: /^(.+?) doesn't support consuming .*? by node (.*)/, advise: operatorRefusesUpdates },
  {
    when: /differs from the primary key of the sink table '(.+?)'\. Primary key: \[(.*?)\]/,
    advise: upsertKeyDiffers,
  },
  says(
    /ON CONFLICT clause is only allowed for upsert sinks/,
    'Here no row can replace another, so there is no conflict to settle: leave ON CONFLICT out.',
    'ON CONFLICT',
  ),
];
