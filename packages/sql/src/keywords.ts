function wordSet(words: string): ReadonlySet<string> {
  return new Set(words.trim().split(/\s+/));
}

/** The words that begin a data type. */
export const TYPE_WORDS = wordSet(`
  ARRAY BIGINT BINARY BITMAP BOOLEAN BYTES CHAR DATE DEC DECIMAL DOUBLE FLOAT INT INTEGER MAP
  MULTISET NUMERIC ROW SMALLINT STRING TIME TIMESTAMP TIMESTAMP_LTZ TINYINT VARBINARY VARCHAR
  VARIANT
`);

/** Keywords that Flink also takes as names, but that people seldom use as such. */
export const SOFT_KEYWORDS = wordSet(`
  ADD AFTER ASC CATALOG CHANGELOG_MODE COLUMNS CONFLICT DATABASE DAYS DEDUPLICATE DESC DO ENFORCED
  ESTIMATED_COST EXCLUDING FIRST FOLLOWING HOURS IF INCLUDING KEY LAST METADATA MINUTES NOTHING
  NULLS ORDINALITY OVERWRITE OVERWRITING PARTITIONED PAST PLAN_ADVICE PRECEDING REPLACE SECONDS
  SETS TEMPORARY UNBOUNDED VIEW VIRTUAL ZONE
`);

/** The words that stand for a value on their own. */
export const VALUE_WORDS = wordSet(`
  CURRENT_DATE CURRENT_TIME CURRENT_TIMESTAMP FALSE LOCALTIME LOCALTIMESTAMP NULL TRUE UNKNOWN
`);

export function isWordIn(token: { text: string } | undefined, words: ReadonlySet<string>): boolean {
  return token !== undefined && words.has(token.text.toUpperCase());
}
