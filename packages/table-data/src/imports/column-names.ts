import { quoted } from '../cells/cell-problem';
import { sqlName } from '../cells/create-table';
import type { ImportNotice } from './import-schema';

/** Distinct names that SQL can use, the same however the header was typed. */
export function columnNames(written: readonly string[], notices: ImportNotice[]): string[] {
  const names = new Set<string>();
  return written.map((text, at) => {
    const wanted = sqlName(text) || `column_${at + 1}`;
    let name = wanted;
    for (let copy = 2; names.has(name); copy++) name = `${wanted}_${copy}`;
    names.add(name);
    if (name !== wanted) {
      notices.push({
        message: `A second column named ${quoted(text)} became ${name}.`,
        column: name,
      });
    }
    return name;
  });
}
