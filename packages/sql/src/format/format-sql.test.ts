import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { splitScript } from '../split-script';
import { applyEdits } from '../text-edits';
import { codeTokens, tokenize } from '../tokenize';
import { formatEdits } from './format-sql';

function formatSql(script) {
  return applyEdits(script, formatEdits(script));
}

const WELL_LAID_OUT = {
  'a table': `CREATE TABLE clicks (
  tags MAP<STRING, ARRAY<INT>>,
  ts TIMESTAMP(3),
  WATERMARK FOR ts AS ts - INTERVAL '2' SECOND,
  PRIMARY KEY (ts) NOT ENFORCED
) PARTITIONED BY (a, b) WITH (
  'connector' = 'datagen',
  'number-of-rows' = '5'
);`,
  'a window query': `SELECT
  window_start,
  -COUNT(*) * 2 AS n,
  SUM(amount) FILTER (WHERE amount > 0) AS total,
  CASE WHEN tags[1] IS DISTINCT FROM 'a' THEN 1 END AS flag
FROM TUMBLE(TABLE clicks, DESCRIPTOR(ts), INTERVAL '10' SECOND)
WHERE a_long_column_name BETWEEN 1 AND 2
  AND another_long_column_name IN (SELECT id FROM users)
GROUP BY window_start, window_end;`,
  'joins and subqueries': `WITH ranked AS (
  SELECT
    *,
    ROW_NUMBER() OVER (
      PARTITION BY category, window_start, window_end
      ORDER BY total_amount DESC
    ) AS place
  FROM totals
)
SELECT r.*
FROM ranked AS r
LEFT JOIN rates FOR SYSTEM_TIME AS OF r.order_time AS latest
  ON r.currency = latest.currency
JOIN users AS u ON u.id = r.id
UNION ALL
SELECT *
FROM others;`,
  'a pattern': `SELECT *
FROM ticker
MATCH_RECOGNIZE (
  ORDER BY ts
  MEASURES
    FIRST(A.ts) AS started,
    LAST(B.ts) AS ended
  AFTER MATCH SKIP PAST LAST ROW
  PATTERN (A B+? C{2,3})
  DEFINE B AS B.price < A.price
);`,
  'a statement set': `EXECUTE STATEMENT SET BEGIN
  INSERT INTO a (k, n) VALUES
    ('x', 1),
    ('y', 2);

  INSERT INTO b
  SELECT k
  FROM c;
END;`,
};

const WORDS =
  'SELECT FROM WHERE AND JOIN ON CASE WHEN END CREATE TABLE WITH VALUES OVER ARRAY SET PATTERN E U ' +
  "a $b `c;` 'd--' 1 . 2. , , ; ( ) ( ) [ ] < > = - + * / | & /*+ */";
const piece = fc.constantFrom(
  ...WORDS.split(' '),
  '-- note\n',
  '/* a\nb */',
  'STATEMENT SET BEGIN',
);
const gap = fc.constantFrom('', ' ', ' ', ' ', '\n', '\n\n\t');
const soup = fc
  .array(fc.tuple(piece, gap), { maxLength: 25 })
  .map((parts) => parts.flat().join(''));
const texts = (script: string) => tokenize(script).map((token) => token.text);
const seeded = { seed: 20240101, numRuns: 500 };

describe('formatSql', () => {
  it.each(Object.entries(WELL_LAID_OUT))('lays out %s', (_, script) => {
    expect(formatSql(script.replace(/\s+/g, ' '))).toBe(script);
  });

  it('spaces tokens, and keeps their letter case', () => {
    expect(formatSql("select count (*),a+-1,t . b,'it''s',f(x=>1) from t where a in(1)")).toBe(
      "select count(*), a + -1, t.b, 'it''s', f(x => 1)\nfrom t\nwhere a in (1)",
    );
  });

  it('keeps each comment with its code', () => {
    const script =
      '-- title\n\n-- about\nSELECT a, -- first\n-- second\nb FROM t; -- done\n-- end\n';
    expect(formatSql(script)).toBe(
      '-- title\n\n-- about\nSELECT\n  a, -- first\n  -- second\n  b\nFROM t; -- done\n-- end\n',
    );
  });

  it('keeps short statements together only where the author did', () => {
    expect(formatSql("SET 'a'='1'; SET b.c-d=2s;\n\n\nSELECT 1")).toBe(
      "SET 'a' = '1';\nSET b.c-d = 2s;\n\nSELECT 1",
    );
  });

  it.each([
    ['two signs, which together are a comment', 'SELECT - -1'],
    ['the line break that joins two strings', "SELECT 'a'\n'b'"],
    ['a statement that is still being written', 'SELECT   f(a,  b'],
    ['brackets nested beyond reason', `SELECT  ${'('.repeat(20_000)}1${')'.repeat(20_000)}`],
  ])('leaves alone %s', (_, script) => {
    expect(formatSql(script)).toBe(script);
  });

  it('never changes a token or where a statement ends, whatever the text', () => {
    fc.assert(
      fc.property(soup, (script) => {
        const formatted = formatSql(script);
        expect(texts(formatted)).toEqual(texts(script));
        expect(splitScript(formatted)).toHaveLength(splitScript(script).length);
      }),
      seeded,
    );
  });

  it('keeps the white space that Flink reads: between two strings, and after a dot', () => {
    const part = fc.constantFrom("'a'", `'${'b'.repeat(70)}'`, '$c', 't', '.', ',', '||', '-- d\n');
    const scripts = fc
      .array(fc.tuple(part, gap), { maxLength: 8 })
      .map((parts) => `SELECT ${parts.flat().join('')}`);
    const significant = (script) =>
      codeTokens(script).flatMap((token, index, tokens) => {
        const left = tokens[index - 1];
        const between = script.slice(left?.to, token.from);
        if (left?.kind === 'string' && token.kind === 'string') return [between.includes('\n')];
        return left?.text === '.' && token.text.includes('$') ? [between === ''] : [];
      });
    fc.assert(
      fc.property(scripts, (script) => {
        expect(significant(formatSql(script))).toEqual(significant(script));
      }),
      { ...seeded, numRuns: 2000 },
    );
  });

  it('has nothing left to do after one pass, wherever comments stand', () => {
    const script = fc.constantFrom(...Object.values(WELL_LAID_OUT));
    const remark = fc.constantFrom(' -- a\n', '\n-- b\n', ' /* c */ ', '\n\n/* d */\n\n');
    fc.assert(
      fc.property(
        script,
        fc.array(fc.tuple(fc.nat(), remark), { maxLength: 4 }),
        (sql, remarks) => {
          const words = sql.split(/\s+/);
          for (const [place, text] of remarks) words.splice(place % words.length, 0, text);
          const formatted = formatSql(words.join(' '));
          expect(formatted).not.toBe(words.join(' '));
          expect(formatEdits(formatted)).toEqual([]);
        },
      ),
      seeded,
    );
  });
});
