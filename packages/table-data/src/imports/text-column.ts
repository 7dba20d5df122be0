import type { Cell } from '@streamfiddle/core/tables';
import { quoted } from '../cells/cell-problem';
import { inferNumbers, remarkOnUnits, type NumberHabits } from './number-column';
import type { DateOrder } from './spelt-dates';
import { inferDates, inferTimes } from './time-column';
import {
  asType,
  readAll,
  type ColumnDraft,
  type Inference,
  type TypedColumn,
} from './typed-column';

export interface Habits {
  /** Null where text is never a number or a truth value, as in JSON. */
  numbers: NumberHabits | null;
  dates: DateOrder | null;
}

/** What databases and spreadsheets write for a missing value or a failed formula. */
const NO_VALUE = /^(null|none|nil|n\/?a|-|\\N|#(N\/A|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!))$/i;

function inferBooleans(draft: ColumnDraft): Inference {
  const flags = readAll(draft, 'true or false', (text) =>
    /^(true|false)$/i.test(text) ? text : null,
  );
  return flags === null || flags === 'text' ? flags : asType(draft, 'BOOLEAN', flags);
}

/** The type that a column of text cells has in it. */
export function inferTextColumn(column: ColumnDraft, habits: Habits): TypedColumn {
  const trimmed = column.cells.map((cell) => cell?.trim() ?? '');
  const cells = trimmed.map((text): Cell => (text === '' || NO_VALUE.test(text) ? null : text));
  const draft = { ...column, cells };
  const { numbers } = habits;
  const inferred =
    (numbers && (inferNumbers(draft, numbers) ?? inferBooleans(draft))) ??
    inferDates(draft, habits.dates) ??
    inferTimes(draft);
  if (inferred === null && numbers) remarkOnUnits(draft);
  if (inferred === null || inferred === 'text') return { type: 'STRING', cells: column.cells };
  const row = trimmed.findIndex((text, at) => text !== '' && cells[at] === null);
  if (row !== -1)
    column.remark(row, `${quoted(trimmed[row] ?? '')} and the like were read as NULL.`);
  return inferred;
}
