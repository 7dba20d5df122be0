import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';

/** How a version's SQL differs from the default version's. */
export interface Dialect {
  lacksFunctions: ReadonlySet<string>;
  /** Types and clauses, each by its first words. */
  lacksPhrases: readonly string[];
  /** Names that the default version reserves. */
  unreserved: ReadonlySet<string>;
  alsoReserved: ReadonlySet<string>;
  /** A table function stands in FROM only within TABLE(…). */
  wrapsTableFunctions: boolean;
}

function words(text: string): ReadonlySet<string> {
  return new Set(text.match(/\S+/g));
}

const DIALECTS: Record<Flink, Dialect> = {
  '2.3': {
    lacksFunctions: words(''),
    lacksPhrases: [],
    unreserved: words(''),
    alsoReserved: words(''),
    wrapsTableFunctions: false,
  },
  '1.20': {
    lacksFunctions: words(`
      BITMAP_AND BITMAP_ANDNOT BITMAP_AND_AGG BITMAP_AND_CARDINALITY_AGG BITMAP_BUILD
      BITMAP_BUILD_AGG BITMAP_BUILD_CARDINALITY_AGG BITMAP_CARDINALITY BITMAP_FROM_BYTES BITMAP_OR
      BITMAP_OR_AGG BITMAP_OR_CARDINALITY_AGG BITMAP_TO_ARRAY BITMAP_TO_BYTES BITMAP_TO_STRING
      BITMAP_XOR BITMAP_XOR_AGG BITMAP_XOR_CARDINALITY_AGG BTRIM ELT ENDSWITH FROM_CHANGELOG
      INET_ATON INET_NTOA JSON JSON_QUOTE JSON_UNQUOTE PARSE_JSON PERCENTILE PRINTF REGEXP_COUNT
      REGEXP_EXTRACT_ALL REGEXP_INSTR REGEXP_SUBSTR STARTSWITH TO_CHANGELOG TRANSLATE
      TRY_PARSE_JSON UNHEX URL_DECODE URL_ENCODE
    `),
    lacksPhrases: ['ON CONFLICT', 'QUALIFY', 'VARIANT', 'BITMAP', 'WITH ORDINALITY'],
    unreserved: words(`
      BITMAP CONNECTIONS CONTAINS_SUBSTR DATETIME DATETIME_TRUNC DATE_TRUNC FRIDAY JSON_SCOPE MONDAY
      ORDINAL QUALIFY QUARTERS SAFE_CAST SAFE_OFFSET SAFE_ORDINAL SATURDAY STRUCTURED SUNDAY THURSDAY
      TIMESTAMP_DIFF TIMESTAMP_TRUNC TIME_DIFF TIME_TRUNC TRY_CAST TUESDAY VARIANT WEDNESDAY WEEKS
    `),
    alsoReserved: words('MODEL'),
    wrapsTableFunctions: true,
  },
};

export function dialectOf(flink: Flink = DEFAULT_CHOICES.flink): Dialect {
  return DIALECTS[flink];
}
