import type { Message, MessageReading } from '@streamfiddle/core/messages';
import type { Change, InputRow, Table } from '@streamfiddle/core/tables';
import { FlinkError, type DecodedMessage, type FlinkFailure } from '@streamfiddle/flink-pool';
import {
  createRespeller,
  isChangeFormat,
  messageLayout,
  nullReasons,
  type MessageLayout,
  type MessageLine,
} from '@streamfiddle/table-data/messages';
import { RunFailure } from '../endings';
import { nullInNotNull } from './not-null';
import {
  decode,
  formatNotices,
  IGNORE_ERRORS,
  isOn,
  partsOf,
  strictly,
  type FormatContext,
} from './table-format';
import { causeOf, detailOf, fieldAtFault, IGNORED, whyNoRow } from './wording';

/** A message that Flink passes over is read again for the reason, which costs an exception. */
const MOST_SECOND_READINGS = 2000;

export interface Reading extends Omit<MessageReading, 'fix'> {
  /** The rows as they are fed. */
  input: InputRow[];
  /** What Flink said, or would have said had it not been told to ignore errors. */
  complaint: { failure: FlinkFailure; inKey: boolean; message: Message } | null;
}

function refusal(table: Table, cause: string, detail?: string): RunFailure {
  const message = `The messages of ${table.name} cannot be read: ${cause}`;
  return new RunFailure({ code: 'DATA_ERROR', message, detail });
}

function failed(line: number, message: Message | null, why: string): Reading {
  return { line, message, outcome: 'failed', rows: [], nulls: [], why, input: [], complaint: null };
}

function exactRows({ rows }: DecodedMessage): Change[] {
  return rows.map(({ kind, values, exact }) => ({ kind, values: exact ?? values }));
}

function mayHideError({ failure, rows }: DecodedMessage): boolean {
  const hasNull = ({ values }: Change): boolean =>
    values.some((it) => it?.includes('NULL') ?? true);
  return failure === null && (rows.length === 0 || rows.some(hasNull));
}

/** Has Flink read one table's messages, and works out what became of each. */
export class MessageReader {
  readonly layout: MessageLayout;
  /** Where this reading differs from production's. */
  readonly notices: string[];
  readonly #table: Table;
  #secondReadingsLeft: number;

  /** Throws a RunFailure if the table's options do not say how to read a message. */
  constructor(
    table: Table,
    showsKeys: boolean,
    readonly context: FormatContext,
  ) {
    const layout = messageLayout(table);
    if ('problem' in layout) throw refusal(table, `${layout.problem}.`);
    this.#table = table;
    this.layout = showsKeys ? layout : { ...layout, key: null };
    this.notices = formatNotices(table.name, this.layout);
    if (layout.key && !showsKeys) {
      this.notices.push(
        `The messages of ${table.name} show no keys, so its key's columns come from the value or are NULL. The output of kcat -J has them.`,
      );
    }
    const ignores = partsOf(this.layout).some((part) => isOn(part, IGNORE_ERRORS));
    this.#secondReadingsLeft = ignores ? MOST_SECOND_READINGS : 0;
  }

  /** The readings end early, at a failed one, if the rows would be too large. */
  async read(lines: readonly MessageLine[]): Promise<Reading[]> {
    const { key, value, columns } = this.layout;
    const [respellKey, respellValue] = [
      createRespeller(key, columns),
      createRespeller(value, columns),
    ];
    const messages = lines
      .flatMap((line) => ('message' in line ? line.message : []))
      .map((it) => ({ ...it, key: respellKey(it.key), value: respellValue(it.value) }));
    const first = await this.#decode(this.layout, messages);
    const doubtful = messages
      .filter((_, at) => first[at] && mayHideError(first[at]))
      .slice(0, this.#secondReadingsLeft);
    this.#secondReadingsLeft -= doubtful.length;
    const second = await this.#decode(strictly(this.layout), doubtful);
    const strict = new Map(doubtful.map((message, at) => [message, second[at]]));

    const readings: Reading[] = [];
    let at = 0;
    for (const line of lines) {
      if ('problem' in line) {
        readings.push(failed(line.line, null, `${line.problem.replace(/^i/, 'I')}.`));
        continue;
      }
      const [message, decoded] = [messages[at], first[at++]];
      if (!message || !decoded) {
        return [...readings, failed(line.line, line.message, 'Its rows are too large to hold.')];
      }
      const reading = this.#readingOf(message, decoded, strict.get(message));
      for (const row of reading.input) row.dataRow = line.line - 1;
      readings.push({ ...reading, line: line.line, message: line.message });
    }
    return readings;
  }

  async #decode(layout: MessageLayout, messages: Message[]): Promise<DecodedMessage[]> {
    try {
      return await decode(this.context, layout, messages);
    } catch (error) {
      if (!(error instanceof FlinkError)) throw error;
      throw refusal(this.#table, causeOf(error.failure), detailOf(error.failure));
    }
  }

  #readingOf(
    message: Message,
    decoded: DecodedMessage,
    strict: DecodedMessage | undefined,
  ): Omit<Reading, 'line' | 'message'> {
    const { failure, failedInKey: inKey } = strict ?? decoded;
    const complaint = failure && { failure, inKey, message };
    const cause = failure && `${inKey ? 'In its key: ' : ''}${causeOf(failure)}`;
    const empty = { rows: [], nulls: [], input: [], complaint };
    if (decoded.failure) return { ...empty, outcome: 'failed', why: cause };
    if (decoded.rows.length === 0) {
      // Past the most second readings, only the option is left to go by.
      const isIgnored =
        cause !== null ||
        (!strict &&
          message.value !== null &&
          !decoded.keyless &&
          isOn(this.layout.value, IGNORE_ERRORS));
      const why = isIgnored
        ? `${IGNORED} ${cause ?? ''}`.trim()
        : whyNoRow(message, decoded, this.layout);
      return { ...empty, outcome: 'skipped', why };
    }
    const exact = exactRows(decoded);
    const deletes = this.layout.upsert && exact.some(({ kind }) => kind === '-D');
    const nulls = deletes ? [] : nullReasons(this.layout, message, exact, cause);
    if (failure && !nulls.some(({ reason }) => reason === 'unparseable')) {
      const column = deletes ? '' : (fieldAtFault(failure) ?? '');
      const fate = deletes
        ? `With '${IGNORE_ERRORS}', Flink takes it for a tombstone and deletes its key.`
        : 'Part of it was not read.';
      nulls.push({
        column,
        fields: [],
        reason: 'unparseable',
        message: `${fate} ${causeOf(failure)}`,
      });
    }
    const rows = decoded.rows.map(({ kind, values }) => ({ kind, values }));
    const why = nullInNotNull(this.#table, exact, nulls);
    const input = exact.map((row) => this.#inputOf(row, message));
    return { outcome: why === null ? 'read' : 'failed', rows, nulls, why, input, complaint };
  }

  #inputOf({ kind, values }: Change, { partition, timestamp }: Message): InputRow {
    return {
      kind,
      values,
      partition: partition === null ? null : String(partition),
      order: null,
      ...(timestamp !== null && { brokerTime: timestamp }),
      ...(isChangeFormat(this.layout.value.format) && { verbatim: true }),
    };
  }
}
