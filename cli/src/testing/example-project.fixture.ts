import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../settings/installation';

export const EXAMPLE = join(ROOT, 'docs', 'example-project');

export function copyExample(to) {
  cpSync(EXAMPLE, to, { recursive: true, filter: (path) => !path.endsWith('target') });
}

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

export function replaceIn(file, before, after) {
  const text = readFileSync(file, 'utf8');
  if (!text.includes(before)) throw new Error(`${file} has no ${before}`);
  writeFileSync(file, text.replace(before, after));
}

export const failedTests = (output) => output.match(/(?<=^ {2}✗ ).*(?= \()/gm) ?? [];

/** Three ways to break the example's SQL, the one test that each fails, and what it then says. */
export const BREAKS = [
  {
    edit: ['sql/totals.sql', "status <> 'cancelled'", "status = 'paid'"],
    fails: 'only a cancelled order is left out',
    says: [
      /sales lacks 1 row/,
      /missing +\| +3/,
      /row 3 of orders \(3,,shipped,.*\n.*totals\.sql:7:\d+: .*status = 'paid'/,
    ],
  },
  {
    edit: ['sql/tables.sql', "INTERVAL '5' SECOND", "INTERVAL '1' SECOND"],
    fails: 'an order may be five seconds late',
    says: [
      /totals has 1 row with another total/,
      /row 3 of orders \(3,DE,paid,4\.00,.*: late\n.*watermark/,
    ],
  },
  {
    edit: ['sql/totals.sql', 'country_code(country)', 'UPPER(country)'],
    fails: 'each spelling of a country has one code',
    says: [
      /sales has 2 rows with another country/,
      /expected +\| +1 \| DE\n +got +\| +1 \| DEUTSCHLAND/,
    ],
  },
];
