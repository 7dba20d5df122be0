import type { Mode } from '@streamfiddle/core/fiddles';
import type { Notice } from '@streamfiddle/core/runs';
import type { ParsedStatement, Settings } from '@streamfiddle/flink-pool';
import { ignoredSetting } from './ignored-settings';

export const RUNTIME_MODE = 'execution.runtime-mode';
const DML_SYNC = 'table.dml-sync';
const WATERMARK_INTERVAL = 'pipeline.auto-watermark-interval';
/** The worker carries these out, so Flink is not told. */
const OWN_KEYS = [DML_SYNC, WATERMARK_INTERVAL];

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

const JAR_KEYS = ['pipeline.jars', 'pipeline.classpaths'];

export type SettingOutcome =
  { applied: true; notice?: string; unlike?: Notice['unlike'] } | { applied: false };

/** What a script has SET so far. It travels with each statement, since the session keeps none. */
export class ScriptSettings {
  readonly #values = new Map<string, string>();
  readonly #fiddleMode: Mode;
  readonly #defaults: Settings;
  readonly #followsStream: boolean;
  readonly #declaresFunctions: boolean;

  constructor(mode: Mode, defaults: Settings, followsStream = false, declaresFunctions = false) {
    this.#declaresFunctions = declaresFunctions;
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

  /** An interval of 0 turns periodic watermarks off. */
  get setsWatermarkInterval(): boolean {
    return /[1-9]/.test(this.#values.get(WATERMARK_INTERVAL) ?? '');
  }

  get entries(): [string, string][] {
    return [...this.#values].sort(([a], [b]) => (a < b ? -1 : 1));
  }

  /** The script's own settings win over `preferred` ones. */
  forFlink(preferred: Settings = {}): Settings {
    const own = Object.fromEntries(this.entries.filter(([key]) => !OWN_KEYS.includes(key)));
    return { ...this.#defaults, ...preferred, [RUNTIME_MODE]: this.mode, ...own };
  }

  /** Takes a SET, RESET or ADD JAR. Where it is not applied, the statement's failure stands. */
  apply({ kind, key, value, failure }: ParsedStatement): SettingOutcome {
    if (kind === 'ADD_JAR') {
      const why = this.#whyNeedless([value ?? '']);
      const notice = `ADD JAR '${value ?? ''}' is ignored: ${why ?? ''}`;
      return why ? { applied: true, notice } : { applied: false };
    }
    if (key === null) {
      if (kind === 'RESET') this.#values.clear();
      return { applied: true };
    }
    if (this.#followsStream && value !== null && ENDS_STREAM.get(key) === value.toLowerCase()) {
      const notice = `A rule follows an endless stream, so the setting '${key}' is ignored.`;
      return { applied: true, notice };
    }
    const needless = JAR_KEYS.includes(key) && value && this.#whyNeedless(value.split(';'));
    if (needless) return { applied: true, notice: `The setting '${key}' is ignored: ${needless}` };
    const ignored = ignoredSetting(key, value);
    if (ignored) return { applied: true, notice: ignored.message, unlike: ignored.unlike };
    const flinkKey = CONFLUENT_KEYS.get(key);
    if (failure && !OWN_KEYS.includes(key) && flinkKey === undefined) return { applied: false };
    if (value === null) this.#values.delete(flinkKey ?? key);
    else this.#values.set(flinkKey ?? key, value);
    return flinkKey === undefined
      ? { applied: true }
      : { applied: true, notice: `Confluent's setting '${key}' is taken as '${flinkKey}'.` };
  }

  /** No path in SQL is ever loaded. Null where the script may not go on without these jars. */
  #whyNeedless(jars: string[]): string | null {
    if (jars.every((jar) => CONNECTOR_JAR.test(jar.trim())))
      return 'stand-ins take the place of connectors here.';
    return this.#declaresFunctions ? 'functions come only from the jars that --jar names.' : null;
  }

  #isOn(key: string): boolean {
    return this.#values.get(key)?.toLowerCase() === 'true';
  }
}
