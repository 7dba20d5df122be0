import type { Fiddle, MessageEnvelope } from '@streamfiddle/core/fiddles';
import type { InputRow, Table } from '@streamfiddle/core/tables';
import type { Binder, GatewaySession } from '@streamfiddle/flink-pool';
import { counted, type DataBudget } from '@streamfiddle/table-data/cells';
import {
  bareMessage,
  createLineReader,
  messageTexts,
  readMessageLines,
  type MessageLine,
} from '@streamfiddle/table-data/messages';
import { RunFailure } from '../endings';
import { InputRefusal } from '../executor';
import type { RunScope } from '../run-scope';
import { withRecordMetadata } from '../tables/record-metadata';
import type { TableLog } from '../tables/table-log';
import { Findings, subjectOf } from './findings';
import { MessageReader, type Reading } from './message-reader';
import { findRemedies, fixFor } from './remedies';
import type { FormatContext } from './table-format';
import { detailOf } from './wording';

/** They are read while their statement is planned, so they must be through in a few seconds. */
const MOST_MESSAGES = 200_000;
const MOST_CHARACTERS = 64_000_000;
const MESSAGES_AT_ONCE = 2000;
/** Each is a step, and the sender waits for them all. */
const MOST_SENT_ROWS = 20;

export function showsKeys(lines: readonly MessageLine[]): boolean {
  return lines.some((line) => 'showsKey' in line && line.showsKey);
}

/** What decides the rows that a table's messages become. */
function definitionOf({ columns, options, primaryKey }: Table): string {
  const formats = Object.entries(options ?? {}).filter(([key]) =>
    /^(format$|key\.|value\.|csv\.|raw\.|(\w+-)?json\.)/.test(key),
  );
  return JSON.stringify([columns, formats.sort(), primaryKey]);
}

function sizeOf(rows: readonly InputRow[]): number {
  return rows.reduce((sum, { values }) => sum + values.join('').length, 0);
}

/** The rows that a run's raw messages become, for the tables that have them. */
export class RunMessages {
  readonly #fiddle: Fiddle;
  readonly #scope: RunScope;
  readonly #budget: DataBudget;
  readonly #read = new Map<string, { definition: string; rows: InputRow[] | RunFailure }>();
  readonly #given = new WeakMap<TableLog, InputRow[]>();
  #context: FormatContext | undefined;
  /** Spent on the statement that is being planned. */
  #readingMs = 0;
  #messagesLeft = MOST_MESSAGES;
  #charactersLeft = MOST_CHARACTERS;

  constructor(fiddle: Fiddle, scope: RunScope, budget: DataBudget) {
    this.#fiddle = fiddle;
    this.#scope = scope;
    this.#budget = budget;
  }

  get tableNames(): string[] {
    return Object.keys(this.#fiddle.messages ?? {});
  }

  has(table: string): boolean {
    return Object.hasOwn(this.#fiddle.messages ?? {}, table);
  }

  /** Reads a table's messages before it is bound, since only then are its options final. */
  before(session: GatewaySession, timeZone: string, bind: Binder): Binder {
    const context = (this.#context = { session, timeZone });
    this.#readingMs = 0;
    return (use) =>
      this.has(use.table.name) ? this.#load(use.table, context).then(() => bind(use)) : bind(use);
  }

  /** Throws a RunFailure for a message that fails. Where SQL is only validated there are no rows. */
  fill(log: TableLog, table: Table): void {
    const rows = this.#rowsOf(table) ?? [];
    log.append(rows);
    this.#given.set(log, rows);
  }

  /** Follows a hint or an ALTER TABLE that has changed how the messages are read. */
  refill(log: TableLog, table: Table): void {
    const given = this.#given.get(log);
    if (!given || (this.#rowsOf(table) ?? given) === given) return;
    if (log.isOpen || log.rows.length !== given.length) {
      const message = `${table.name} takes rows besides its messages, so those stay as they were read before its definition changed.`;
      this.#scope.notice(message, table.name, { unlike: { kind: 'format' } });
      return;
    }
    log.remove(() => true);
    this.fill(log, table);
  }

  /** The rows of one sent message. Rejects with an InputRefusal if it gives none. */
  async readSent(table: Table, text: string, envelope?: MessageEnvelope): Promise<InputRow[]> {
    const lines: MessageLine[] = envelope
      ? readMessageLines(text, envelope)
      : [{ line: 1, message: bareMessage(text), showsKey: false }];
    if (lines.length !== 1 || !this.#context) {
      throw new InputRefusal('DATA_ERROR', `Send one message at a time; this is ${lines.length}.`);
    }
    try {
      const reader = new MessageReader(table, showsKeys(lines), this.#context);
      const [reading] = await reader.read(lines);
      if (reading?.outcome !== 'read') {
        const fate = reading?.outcome === 'skipped' ? 'gives no row' : 'would fail the job';
        throw new InputRefusal('DATA_ERROR', `The message ${fate}. ${reading?.why ?? ''}`);
      }
      if (reading.input.length > MOST_SENT_ROWS) {
        const limit = `A sent message may hold at most ${MOST_SENT_ROWS} rows.`;
        throw new InputRefusal('DATA_ERROR', limit);
      }
      for (const { column, fields, reason, message } of reading.nulls) {
        if (reason !== 'spelling' && reason !== 'unparseable') continue;
        const subject = subjectOf(table.name, { column, fields });
        this.#scope.notice(`${subject} a sent message. ${message}`, table.name);
      }
      this.#noticeFormats(reader, table);
      return reading.input;
    } catch (error) {
      throw error instanceof RunFailure ? new InputRefusal('DATA_ERROR', error.message) : error;
    }
  }

  #rowsOf({ name }: Table): InputRow[] | undefined {
    const { rows } = this.#read.get(name) ?? {};
    if (rows instanceof RunFailure) throw rows;
    return rows;
  }

  async #load(table: Table, context: FormatContext): Promise<void> {
    const definition = definitionOf(table);
    if (this.#read.get(table.name)?.definition === definition) return;
    const rows = await this.#readAll(table, context).catch((error: unknown) => {
      if (error instanceof RunFailure) return error;
      throw error;
    });
    this.#read.set(table.name, { definition, rows });
  }

  async #readAll(table: Table, context: FormatContext): Promise<InputRow[]> {
    const { name } = table;
    const envelope = this.#fiddle.messageEnvelope?.[name];
    const texts = messageTexts(this.#fiddle.messages?.[name] ?? '', envelope);
    const beyond = texts[this.#messagesLeft];
    if (beyond) {
      const limit = `A run reads at most ${counted(MOST_MESSAGES, 'message')}.`;
      throw failureAt(name, beyond.line, limit);
    }
    this.#messagesLeft -= texts.length;
    const lines = texts.map(createLineReader(texts, envelope));
    const reader = new MessageReader(table, lines.length === 0 || showsKeys(lines), context);
    const findings = new Findings(name);
    const rows: InputRow[] = [];
    for (let from = 0; from < lines.length; from += MESSAGES_AT_ONCE) {
      this.#scope.signal.throwIfAborted();
      const readings = await this.#readInTime(
        reader,
        name,
        lines.slice(from, from + MESSAGES_AT_ONCE),
      );
      for (const [at, reading] of readings.entries()) {
        if (reading.outcome === 'failed') throw await this.#failure(reader, name, reading);
        this.#spend(reading, name, reader.layout.columns.length);
        findings.add(reading);
        for (const row of stamped(reading, table, from + at)) rows.push(row);
      }
    }
    this.#noticeFormats(reader, table);
    await this.#noticeFindings(reader, name, findings);
    return rows;
  }

  /** Gives up before planning's own deadline, which would cost everyone the engine. */
  async #readInTime(
    reader: MessageReader,
    table: string,
    lines: MessageLine[],
  ): Promise<Reading[]> {
    const seconds = Math.ceil((reader.context.session.planningSeconds * 2) / 3);
    if (this.#readingMs > seconds * 1000) {
      const cause = `Flink had read only this far after ${counted(seconds, 'second')}. Use fewer messages.`;
      throw failureAt(table, lines[0]?.line ?? 1, cause);
    }
    const start = performance.now();
    const readings = await reader.read(lines);
    this.#readingMs += performance.now() - start;
    return readings;
  }

  #spend({ input, line }: Reading, table: string, width: number): void {
    if (input.length > this.#budget.rowsLeft(width)) {
      throw failureAt(table, line, `${this.#budget.refusal(width).replace(/^a/, 'A')}.`);
    }
    this.#budget.spend(input.length, width);
    this.#charactersLeft -= sizeOf(input);
    if (this.#charactersLeft < 0) {
      const most = counted(MOST_CHARACTERS, 'character');
      throw failureAt(table, line, `The rows of a run's messages are limited to ${most}.`);
    }
  }

  async #failure(reader: MessageReader, table: string, reading: Reading): Promise<RunFailure> {
    const remedy = (await findRemedies(reader, [reading])).get(reading);
    return new RunFailure({
      ...failureAt(table, reading.line, reading.why ?? '').error,
      hint: remedy?.hint,
      fix: remedy && fixFor(remedy, table, this.#fiddle),
      detail: reading.complaint ? detailOf(reading.complaint.failure) : undefined,
    });
  }

  #noticeFormats({ notices }: MessageReader, { name }: Table): void {
    for (const notice of notices) this.#scope.notice(notice, name, { unlike: { kind: 'format' } });
  }

  async #noticeFindings(reader: MessageReader, table: string, findings: Findings): Promise<void> {
    const found = findings.list();
    const remedies = await findRemedies(reader, [...new Set(found.map(({ reading }) => reading))]);
    for (const { message, reading, fixable } of found) {
      const remedy = fixable ? remedies.get(reading) : undefined;
      const fix = remedy && fixFor(remedy, table, this.#fiddle);
      this.#scope.notice(remedy ? `${message} ${remedy.hint}` : message, table, fix && { fix });
    }
  }
}

function failureAt(table: string, line: number, cause: string): RunFailure {
  return new RunFailure({
    code: 'DATA_ERROR',
    message: `Messages of ${table}, line ${line}: ${cause}`,
    cell: { table, row: line, column: null },
  });
}

/** Metadata that the line does not give goes by the message's place, which all its rows share. */
export function stamped({ input }: Reading, table: Table, place: number): InputRow[] {
  if (!table.columns.some(({ origin }) => origin === 'metadata')) return input;
  const topic = table.options?.topic ?? table.name;
  return input.flatMap((row) => withRecordMetadata([row], table, topic, place));
}
