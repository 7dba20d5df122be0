import type { Usage } from '@streamfiddle/core/validation';
import type { Fiddle, Mode } from '@streamfiddle/core/fiddles';
import type { Notice } from '@streamfiddle/core/runs';
import { insertsReplace, type Table } from '@streamfiddle/core/tables';
import type { Binding, TableUse } from '@streamfiddle/flink-pool';
import { DataBudget, readTableInput, TableDataError } from '@streamfiddle/table-data/cells';
import { RunFailure } from '../endings';
import type { LiveTable } from '../executor';
import { RunMessages } from '../messages/run-messages';
import type { RunScope } from '../run-scope';
import { bindBuiltIn } from './built-in';
import { KINDS } from './changes';
import {
  describeConnector,
  isBuiltIn,
  meantConnector,
  type Changelog,
  type Connector,
} from './connectors';
import { GENERATED_ROWS_PER_SECOND, GeneratedRows } from './generated-rows';
import type { KafkaCluster } from './kafka-settings';
import { bindSink, bindSource, isRefusedOutright, noticeUnimitated } from './production-rules';
import { bindRealTopic } from './real-topics';
import type { Reading, StatementTables } from './statement-tables';
import { TableLog } from './table-log';

function dataFailure({ message, table, row, column }: TableDataError): RunFailure {
  return new RunFailure({ code: 'DATA_ERROR', message, cell: { table, row, column } });
}

/** Decides what serves each table of a run, and holds the rows of those that the worker serves. */
export class RunTables {
  readonly messages: RunMessages;
  readonly #fiddle: Fiddle;
  readonly #scope: RunScope;
  readonly #live: LiveTable | undefined;
  readonly #kafka: KafkaCluster[];
  readonly #generated = new GeneratedRows();
  readonly #budget: DataBudget;
  readonly #logs = new Map<string, TableLog>();
  /** For each temporary table, the log of the permanent one that it hides. */
  readonly #shadowed = new Map<string, TableLog | undefined>();
  /** Logs of dropped tables that a running job may still wait on. */
  readonly #dropped: TableLog[] = [];
  /** Logs that data, a write or a generator has filled, if only with nothing. */
  readonly #filled = new Set<TableLog>();
  readonly #written = new Set<string>();
  readonly #dataUsed = new Set<string>();

  constructor(fiddle: Fiddle, scope: RunScope, live?: LiveTable, kafka: KafkaCluster[] = []) {
    this.#fiddle = fiddle;
    this.#scope = scope;
    this.#live = live;
    // A rule replays its stream when it resumes, which a real topic could not follow.
    this.#kafka = live ? [] : kafka;
    this.#budget = new DataBudget(
      [fiddle.data, fiddle.messages ?? {}].flatMap(Object.values<string>),
    );
    this.messages = new RunMessages(fiddle, scope, this.#budget);
    scope.signal.addEventListener('abort', () => this.#generated.stop());
  }

  get logs(): ReadonlyMap<string, TableLog> {
    return this.#logs;
  }

  /** With those of hidden and dropped tables, which a running job may still read or write. */
  get everyLog(): TableLog[] {
    return [...this.#logs.values(), ...this.#shadowed.values(), ...this.#dropped].flatMap(
      (log) => log ?? [],
    );
  }

  /** A stand-in that the script writes, even later on, is not filled with generated rows. */
  expectWrite(name: string): void {
    this.#written.add(name);
  }

  bind(use: TableUse, statement: StatementTables): Binding {
    const topic = this.#bindTopic(use, statement);
    if (topic) return topic;
    try {
      return use.role === 'source' ? this.#read(use, statement) : this.#write(use, statement);
    } catch (error) {
      if (!(error instanceof TableDataError || error instanceof RunFailure)) throw error;
      statement.failure = error instanceof RunFailure ? error : dataFailure(error);
      return { provider: 'INVALID', message: error.message };
    }
  }

  #lacksRows({ log, table }: Reading): boolean {
    return !this.#filled.has(log) && !this.#written.has(table.name);
  }

  /** Whether `prepare` would make up rows for the statement. */
  wouldGenerate({ readings }: StatementTables): boolean {
    return [...readings.values()].some(
      (reading) => this.#lacksRows(reading) && reading.connector.storage !== 'memory',
    );
  }

  /** Gives each stand-in that is about to be read its rows, and says where they come from. */
  async prepare(
    statement: StatementTables,
    script: () => Promise<[Table[], Usage]>,
  ): Promise<void> {
    for (const reading of statement.readings.values()) {
      if (!this.#lacksRows(reading)) continue;
      const { log, connector, table } = reading;
      this.#filled.add(log);
      const { name } = table;
      if (connector.storage === 'memory') {
        if (log.isOpen) continue;
        this.#scope.notice(
          `${name} is empty: it has no connector, no table data and no INSERT.`,
          name,
        );
        continue;
      }
      const endless = connector.endless && statement.mode === 'streaming';
      const [tables, usage] = await script();
      // Nothing would stop a generator that starts after the run has ended.
      this.#scope.signal.throwIfAborted();
      this.#generated.fill(log, connector, tables, usage, endless);
      const pace = endless ? `, then ${GENERATED_ROWS_PER_SECOND} more a second` : '';
      const rows = `It generates ${log.rows.length} rows${pace}. Give it table data to use your own.`;
      this.#noticeStandIn(table, rows, { generated: true });
    }
    for (const { message, table, ...more } of statement.differences) {
      this.#scope.notice(message, table, more);
    }
  }

  /** Ends what only the sender or a generator kept open. */
  endInput(): void {
    for (const log of this.everyLog) log.close('sender');
    this.#generated.stop();
  }

  /** The table's rows go with it. Its table data serves a later table of the same name. */
  drop(name: string): void {
    const log = this.#logs.get(name);
    if (log?.isOpen) this.#dropped.push(log);
    this.#logs.delete(name);
  }

  /** A temporary table hides the permanent one of its name. Tells whether that one was in use. */
  shadow(name: string): boolean {
    if (this.#shadowed.has(name)) return false;
    this.#shadowed.set(name, this.#logs.get(name));
    return this.#logs.delete(name);
  }

  /** Tells whether there was such a temporary table. */
  dropTemporary(name: string): boolean {
    const hidden = this.#shadowed.get(name);
    if (!this.#shadowed.delete(name)) return false;
    this.drop(name);
    if (hidden) this.#logs.set(name, hidden);
    return true;
  }

  rename(from: string, to: Table): void {
    const log = this.#logs.get(from);
    if (!log) return;
    this.#logs.delete(from);
    this.#logs.set(to.name, log);
    log.redefine(to, true);
  }

  /** Table data under a name that no table has is almost surely a slip. */
  noticeStrayData(declared: Table[]): void {
    for (const name of [...Object.keys(this.#fiddle.data), ...this.messages.tableNames]) {
      if (this.#dataUsed.has(name) || declared.some((table) => table.name === name)) continue;
      this.#scope.notice(`The table data for ${name} is not used: no table has that name.`, name);
    }
  }

  #hasOwnRows({ name }: Table): boolean {
    return (
      Object.hasOwn(this.#fiddle.data, name) || this.messages.has(name) || name === this.#live?.name
    );
  }

  #bindTopic(use: TableUse, statement: StatementTables): Binding | null {
    const { table } = use;
    const binding = this.#hasOwnRows(table) ? null : bindRealTopic(use, this.#kafka, this.#scope);
    if (!binding) return null;
    statement.reachesKafka = true;
    if (use.role === 'source') statement.generators.push(use);
    else statement.writings.set(table.name, { table, log: null, byKey: true });
    return binding;
  }

  #read(use: TableUse, statement: StatementTables): Binding {
    const { table } = use;
    const ownRows = this.#hasOwnRows(table);
    if (isBuiltIn(table) && !ownRows) {
      statement.generators.push(use);
      return bindBuiltIn(use, this.#scope);
    }
    const connector = describeConnector(use);
    if (connector.problem && !ownRows && !isRefusedOutright(use, statement)) {
      return { provider: 'INVALID', message: connector.problem };
    }
    const log = this.#logOf(use, statement.mode);
    const bounded = statement.mode === 'batch';
    statement.beforeReading?.({ log, connector, snapshot: bounded });
    const snapshot = bounded || (connector.storage === 'database' && !ownRows && !log.isOpen);
    const retracts = table.name === this.#live?.name && this.#live.retracts;
    const streamed = retracts ? 'retract' : changelogToRead(log, connector, use);
    const changelog = snapshot ? 'append' : streamed;
    const onlyInserts = use.real?.kinds?.every((kind) => kind === '+I') ?? false;
    const reading = { table, log, connector, changelog, snapshot, onlyInserts };
    statement.readings.set(table.name, reading);
    const lookup = ownRows || connector.storage !== 'topic';
    noticeUnimitated(use, this.#scope);
    return bindSource(use, statement, { kinds: KINDS[changelog], bounded, lookup });
  }

  #write(use: TableUse, statement: StatementTables): Binding {
    const { table } = use;
    if (isBuiltIn(table)) {
      statement.writings.set(table.name, { table, log: null, byKey: true });
      return bindBuiltIn(use, this.#scope);
    }
    const { changelog, problem } = describeConnector(use);
    if (problem && !isRefusedOutright(use, statement)) {
      return { provider: 'INVALID', message: problem };
    }
    const log = this.#logOf(use, statement.mode);
    this.#filled.add(log);
    this.#noticeStandIn(table, 'What is written to it stays in this run.');
    noticeUnimitated(use, this.#scope);
    const byKey = changelog !== 'append' && insertsReplace(table);
    statement.writings.set(table.name, { table, log, byKey });
    return bindSink(use, statement, changelog && KINDS[changelog]);
  }

  #logOf({ table }: TableUse, mode: Mode): TableLog {
    const { name } = table;
    const known = this.#logs.get(name);
    known?.redefine(table);
    if (known) this.messages.refill(known, table);
    if (known) return known;
    const log = new TableLog(table, table.options.topic);
    if (name === this.#live?.name) {
      log.open('live');
    } else if (this.messages.has(name)) {
      this.messages.fill(log, table);
      this.#dataUsed.add(name);
      this.#noticeStandIn(table, 'It reads its messages.');
    } else if (this.#hasOwnRows(table)) {
      const { rows, pauses } = readTableInput(this.#fiddle.data[name] ?? '', table, this.#budget);
      log.append(rows);
      log.pauses = pauses;
      this.#dataUsed.add(name);
      this.#noticeStandIn(table, 'It reads its table data.');
    }
    if (this.#hasOwnRows(table)) this.#filled.add(log);
    if (this.#fiddle.keepOpen && mode === 'streaming') log.open('sender');
    this.#logs.set(name, log);
    return log;
  }

  #noticeStandIn({ name, connector }: Table, rows: string, more?: Pick<Notice, 'generated'>): void {
    if (connector === null) return;
    const meant = meantConnector(connector);
    const doubt = meant === undefined ? '' : ` Did you mean '${meant}'?`;
    this.#scope.notice(
      `A stand-in replaces the '${connector}' connector of ${name}.${doubt} ${rows}`,
      name,
      // Made-up rows and a likely slip are news. The rest is folded away with its like.
      more ?? (meant === undefined ? { unlike: { kind: 'stand-in' } } : {}),
    );
  }
}

/** What the real connector would give, widened to what the table holds or may yet be given. */
function changelogToRead(log: TableLog, connector: Connector, use: TableUse): Changelog {
  const held = log.changelog;
  const keyed = insertsReplace(use.table);
  const declared = connector.storage === 'database' ? null : connector.changelog;
  if (held === 'retract' || declared === 'retract') return 'retract';
  if (use.table.options['changelog.mode']?.toLowerCase() === 'append') {
    return log.rows.every(({ kind }) => kind === '+I') ? 'append' : held;
  }
  if (declared === null && log.isSuppliedBy('updating-writer')) {
    return connector.changelog === 'upsert' ? 'upsert' : 'retract';
  }
  return keyed && (declared === 'upsert' || log.isOpen) ? 'upsert' : held;
}
