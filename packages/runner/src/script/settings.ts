import type { Mode } from '@streamfiddle/core/fiddles';
import type { ParsedStatement, Settings } from '@streamfiddle/flink-pool';

export const RUNTIME_MODE = 'execution.runtime-mode';
const DML_SYNC = 'table.dml-sync';

/** Keys for a client or a deployment. They change no result, so a pasted script may keep them. */
const IGNORED_KEYS = [
  /^(sql-client|client|restart-strategy)(\.|$)/,
  /^sql\.(current-catalog|current-database|tables\.scan\.(startup|bounded)\.)/,
  /^(parallelism\.default|table\.exec\.resource\.|table\.display\.|execution\.result-mode)/,
  /^pipeline\.(name|max-parallelism|object-reuse|operator-chaining|auto-watermark-interval)/,
  /^execution\.(attached|buffer-timeout|batch-shuffle-mode)/,
  /^(execution\.checkpointing|state\.checkpoints)\.(?!.*(dir|storage))/,
  /^state\.backend(\.type|\.incremental)?$/,
  /^state\.backend\.rocksdb\.(?!.*(dir|factory|path))/,
  /^(pipeline\.time-characteristic|(table|execution)\.planner)$/,
  /^table\.(generated-code|exec\.(async-lookup|spill-compression))\./,
  /^(taskmanager|jobmanager)\.(memory\.|numberOfTaskSlots)/,
  /^yarn\.application\.(name|queue)$/,
];

/** Confluent Cloud's names for settings that Apache Flink has too. */
const CONFLUENT_KEYS = new Map([
  ['sql.local-time-zone', 'table.local-time-zone'],
  ['sql.state-ttl', 'table.exec.state.ttl'],
  ['sql.tables.scan.idle-timeout', 'table.exec.source.idle-timeout'],
]);

/** Under these a job reads only what its table holds already, or keeps the stream from starting. */
const ENDS_STREAM = new Map([
  [RUNTIME_MODE, 'batch'],
  [DML_SYNC, 'true'],
]);

/** Jars that only bring a connector, a format or a driver, all of which stand-ins replace. */
const CONNECTOR_JAR =
  /(^|\/)(flink-(sql-)?(connector|avro|json|csv|parquet|orc|protobuf|faker|cdc)|(paimon|iceberg|hudi|fluss)-flink|kafka-clients|mysql-connector|postgresql)[^/]*\.jar$/;

export type SettingOutcome = { applied: true; notice?: string } | { applied: false };

/** What a script has SET so far. It travels with each statement, since the session keeps none. */
export class ScriptSettings {
  readonly #values = new Map<string, string>();
  readonly #fiddleMode: Mode;
  readonly #defaults: Settings;
  readonly #followsStream: boolean;

  constructor(mode: Mode, defaults: Settings, followsStream = false) {
    this.#followsStream = followsStream;
    this.#fiddleMode = mode;
    this.#defaults = defaults;
  }

  get mode(): Mode {
    const set = this.#values.get(RUNTIME_MODE)?.toLowerCase();
    return set === 'batch' || set === 'streaming' ? set : this.#fiddleMode;
  }

  get timeZone(): string {
    return this.#values.get('table.local-time-zone') ?? 'UTC';
  }

  get waitsForWrites(): boolean {
    return this.#isOn(DML_SYNC);
  }

  get usesMiniBatch(): boolean {
    return this.#isOn('table.exec.mini-batch.enabled');
  }

  get entries(): [string, string][] {
    return [...this.#values].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  /** The script's own settings win over `preferred` ones. */
  forFlink(preferred: Settings = {}): Settings {
    const own = Object.fromEntries(this.entries.filter(([key]) => key !== DML_SYNC));
    return { ...this.#defaults, ...preferred, [RUNTIME_MODE]: this.mode, ...own };
  }

  /** Takes a SET, RESET or ADD JAR. Where it is not applied, the statement's failure stands. */
  apply({ kind, key, value, failure }: ParsedStatement): SettingOutcome {
    if (kind === 'ADD_JAR') {
      const notice = `ADD JAR '${value ?? ''}' is ignored: stand-ins take the place of connectors here.`;
      return CONNECTOR_JAR.test(value ?? '') ? { applied: true, notice } : { applied: false };
    }
    if (key === null) {
      if (kind === 'RESET') this.#values.clear();
      return { applied: true };
    }
    if (this.#followsStream && value !== null && ENDS_STREAM.get(key) === value.toLowerCase()) {
      const notice = `A rule follows an endless stream, so the setting '${key}' is ignored.`;
      return { applied: true, notice };
    }
    const isDefaultDialect = key === 'table.sql-dialect' && value?.toLowerCase() === 'default';
    if (isDefaultDialect || IGNORED_KEYS.some((pattern) => pattern.test(key))) {
      return { applied: true, notice: `The setting '${key}' has no effect here and is ignored.` };
    }
    const flinkKey = CONFLUENT_KEYS.get(key);
    if (failure && key !== DML_SYNC && flinkKey === undefined) return { applied: false };
    if (value === null) this.#values.delete(flinkKey ?? key);
    else this.#values.set(flinkKey ?? key, value);
    return flinkKey === undefined
      ? { applied: true }
      : { applied: true, notice: `Confluent's setting '${key}' is taken as '${flinkKey}'.` };
  }

  #isOn(key: string): boolean {
    return this.#values.get(key)?.toLowerCase() === 'true';
  }
}
