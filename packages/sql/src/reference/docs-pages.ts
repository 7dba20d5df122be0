import type { Flink } from '@streamfiddle/core/fiddles';

/** Flink moved its SQL pages between these two versions. */
const FOLDERS: Record<Flink, Record<string, string>> = {
  '2.3': {
    queries: 'sql/reference/queries',
    ddl: 'sql/reference/ddl',
    dml: 'sql/reference/dml',
    utility: 'sql/reference/utility',
    concepts: 'concepts/sql-table-concepts',
    types: 'sql/reference/data-types',
    functions: 'sql/functions/built-in-functions',
    config: 'dev/table/config',
    connectors: 'connectors/table',
  },
  '1.20': {
    queries: 'dev/table/sql/queries',
    ddl: 'dev/table/sql',
    dml: 'dev/table/sql',
    utility: 'dev/table/sql',
    concepts: 'dev/table/concepts',
    types: 'dev/table/types',
    functions: 'dev/table/functions/systemfunctions',
    config: 'dev/table/config',
    connectors: 'connectors/table',
  },
};

/** `page` is written as `queries/joins#temporal-joins`, the same for every version. */
export function docsLink(page: string, flink: Flink): string {
  const [path = '', anchor] = page.split('#');
  const [first = '', ...rest] = path.split('/');
  const parts = [FOLDERS[flink][first] ?? first, ...rest].join('/');
  const site = `https://nightlies.apache.org/flink/flink-docs-release-${flink}/docs`;
  return `${site}/${parts}/${anchor === undefined ? '' : `#${anchor}`}`;
}

const FUNCTION_PAGES: [name: RegExp, page: string][] = [
  [/^(TUMBLE|HOP|CUMULATE|SESSION|DESCRIPTOR)$/, 'queries/window-tvf'],
  [/^(TUMBLE|HOP|SESSION)_/, 'queries/window-agg'],
  [/^ROW_NUMBER$/, 'queries/topn'],
  [/^UNNEST$/, 'queries/joins'],
  [/^(FIRST|LAST|MATCH_ROWTIME|MATCH_PROCTIME)$/, 'queries/match_recognize'],
  [/^PROCTIME$/, 'concepts/time_attributes'],
];

export function pageOfFunction(name: string): string {
  return FUNCTION_PAGES.find(([pattern]) => pattern.test(name))?.[1] ?? 'functions';
}
