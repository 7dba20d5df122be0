import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { isNumeric, parseDataType } from '../cells/data-type';
import type { Habits } from './habits';
import { isFailedFormula, isNoValue } from './missing-values';
import { readNumbers, remarkOnUnits } from './number-column';
import { readDates, readTimes } from './time-column';
import {
  asType,
  readAll,
  type ColumnDraft,
  type Inference,
  type TypedColumn,
} from './typed-column';

/** As spreadsheets write them in each language. */
const TRUTH =
  /^(?:(true|wahr|vrai|verdadero|vero|waar|verdadeiro)|false|falsch|faux|falso|onwaar)$/i;
const ANSWER = /^(?:(ja|oui|s[íì]|sim?)|nein|nee|non|não)$/i;

function readBooleans(draft: ColumnDraft): Inference {
  const flags = readAll(draft, 'true or false', (text) => {
    const match = TRUTH.exec(text) ?? (draft.declared === null ? null : ANSWER.exec(text));
    return match && (match[1] ? 'TRUE' : 'FALSE');
  });
  return flags === null || flags === 'text' ? flags : asType(draft, 'BOOLEAN', flags);
}

function readDeclared(draft: ColumnDraft, declared: string, habits: Habits): Inference {
  const type = parseDataType(declared);
  if (isNumeric(type)) return readNumbers(draft, habits);
  if (type.kind === 'BOOLEAN') return readBooleans(draft);
  if (type.kind === 'TIME') return readTimes(draft);
  if (['DATE', 'TIMESTAMP', 'TIMESTAMP_LTZ'].includes(type.kind)) return readDates(draft, habits);
  return asType(draft, declared, draft.cells);
}

function infer(draft: ColumnDraft, habits: Habits): Inference {
  const inferred =
    (habits.quotesText ? null : (readNumbers(draft, habits) ?? readBooleans(draft))) ??
    readDates(draft, habits) ??
    readTimes(draft);
  if (inferred === null && !habits.quotesText) remarkOnUnits(draft);
  return inferred;
}

/** Text columns take cells as written: `1.10` is a version there, and `$5` keeps its sign. */
export function isText(declared: string | null): boolean {
  return declared !== null && parseDataType(declared).kind === 'STRING';
}

/** Reads cells as people write them: as the declared type, or else as the type that they show. */
export function readTextColumn(column: ColumnDraft, habits: Habits): TypedColumn {
  const { declared, marks } = column;
  const asWritten = { type: declared ?? 'STRING', cells: column.cells };
  if (isText(declared)) return asWritten;
  const trimmed = column.cells.map((cell) => cell?.trim() ?? '');
  const isMissing = (text: string): boolean => isNoValue(text) || (!marks && isFailedFormula(text));
  const cells = trimmed.map((text): Cell => (text === '' || isMissing(text) ? null : text));
  const draft = { ...column, cells };
  const read = declared === null ? infer(draft, habits) : readDeclared(draft, declared, habits);
  if (read === null || read === 'text') return asWritten;
  const row = trimmed.findIndex((text, at) => text !== '' && cells[at] === null);
  if (row !== -1)
    column.remark(row, `${quoted(trimmed[row] ?? '')} and the like were read as NULL.`);
  return read;
}
