import { DEFAULT_CHOICES, type Flink } from '@streamfiddle/core/fiddles';
import { DEFAULT_LIMITS, type Limits } from '@streamfiddle/core/limits';
import { FLINKS, otherFlinks } from '@streamfiddle/core/versions';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { LOOPBACK } from '../processes/ports';
import { Problem } from '../terminal/problem';
import { isCheckout, ROOT } from './installation';

export interface Settings {
  home: string;
  host: string;
  port: number;
  workerProbePort: number | undefined;
  publicUrl: string | undefined;
  trustProxy: boolean | undefined;
  databaseUrl: string | undefined;
  redisUrl: string | undefined;
  javaHome: string | undefined;
  /** The first is kept warm. */
  flinks: [Flink, ...Flink[]];
  heapMegabytes: number | undefined;
  sandbox: 'auto' | 'required' | 'off';
  kafkaFile: string | undefined;
  /** Whose classes CREATE FUNCTION may name. */
  jars: string[];
  cluster: { url: string; engineHost: string } | undefined;
  requestsPerMinute: number | undefined;
  runRetentionDays: number | undefined;
  roomRetentionDays: number | undefined;
  logLevel: string | undefined;
  limits: Limits;
}

interface Kind<Value> {
  expected: string;
  parse(text: string): Value | undefined;
}

const anyText: Kind<string> = { expected: 'text', parse: (text) => text };

function wholeNumber(least: number, most = 2 ** 31 - 1): Kind<number> {
  return {
    expected: `a whole number from ${least} to ${most}`,
    parse(text) {
      const value = /^\d+$/.test(text) ? Number(text) : NaN;
      return value >= least && value <= most ? value : undefined;
    },
  };
}

function oneOf<Choice extends string>(...choices: Choice[]): Kind<Choice> {
  return {
    expected: `one of ${choices.join(', ')}`,
    parse: (text) => choices.find((choice) => choice === text.toLowerCase()),
  };
}

const someFlinks: Kind<Settings['flinks']> = {
  expected: `one or more of ${FLINKS.join(', ')}, with commas between`,
  parse(text) {
    const named = text.split(',').map((name) => FLINKS.find((flink) => flink === name.trim()));
    const [first, ...others] = new Set(named.filter((flink) => flink !== undefined));
    return first && !named.includes(undefined) ? [first, ...others] : undefined;
  },
};

const trueOrFalse: Kind<boolean> = {
  expected: 'true or false',
  parse: (text) =>
    /^(true|1)$/i.test(text) ? true : /^(false|0)$/i.test(text) ? false : undefined,
};

function urlOf(...schemes: string[]): Kind<string> {
  return {
    expected: `a URL that starts with ${schemes[0] ?? ''}://`,
    parse: (text) => (schemes.some((scheme) => text.startsWith(`${scheme}://`)) ? text : undefined),
  };
}

const origin: Kind<string> = {
  expected: 'an address with no path, such as https://fiddle.example.com',
  parse(text) {
    const url = URL.canParse(text) ? new URL(text) : null;
    return url && /^https?:$/.test(url.protocol) && url.pathname === '/' ? url.origin : undefined;
  },
};

/** `runSeconds` is set by STREAMFIDDLE_RUN_SECONDS. */
export function limitVariable(limit: string): string {
  return `STREAMFIDDLE_${limit.replace(/[A-Z]/g, '_$&').toUpperCase()}`;
}

/** Timers overflow beyond 2^31 milliseconds. */
const LONGEST_SECONDS = 2_000_000;

/** Reads the environment, in which an empty variable counts as unset. */
export function readSettings(env: NodeJS.ProcessEnv): Settings {
  function read<Value>(name: string, kind: Kind<Value>): Value | undefined {
    const text = env[name]?.trim();
    if (!text) return undefined;
    const value = kind.parse(text);
    if (value !== undefined) return value;
    // A URL may hold a password.
    const given = name.endsWith('_URL') ? '' : `, not "${text}"`;
    throw new Problem(`${name} must be ${kind.expected}${given}.`);
  }

  const limits = { ...DEFAULT_LIMITS };
  for (const limit of Object.keys(limits) as (keyof Limits)[]) {
    const kind = wholeNumber(1, limit.endsWith('Seconds') ? LONGEST_SECONDS : undefined);
    limits[limit] = read(limitVariable(limit), kind) ?? limits[limit];
  }
  const clusterUrl = read('STREAMFIDDLE_FLINK_URL', urlOf('http'));
  const engineHost = read('STREAMFIDDLE_ENGINE_HOST', anyText) ?? LOOPBACK;
  const defaultHome = join(isCheckout() ? ROOT : homedir(), '.streamfiddle');
  return {
    home: resolve(read('STREAMFIDDLE_HOME', anyText) ?? defaultHome),
    host: read('STREAMFIDDLE_HOST', anyText) ?? LOOPBACK,
    port: read('PORT', wholeNumber(0, 65_535)) ?? 3000,
    workerProbePort: read('STREAMFIDDLE_WORKER_PROBE_PORT', wholeNumber(1, 65_535)),
    publicUrl: read('PUBLIC_URL', origin),
    trustProxy: read('STREAMFIDDLE_TRUST_PROXY', trueOrFalse),
    databaseUrl: read('DATABASE_URL', urlOf('postgres', 'postgresql')),
    redisUrl: read('REDIS_URL', urlOf('redis', 'rediss')),
    javaHome: read('JAVA_HOME', anyText),
    flinks: read('STREAMFIDDLE_FLINK_VERSIONS', someFlinks) ?? [
      DEFAULT_CHOICES.flink,
      ...otherFlinks(DEFAULT_CHOICES.flink),
    ],
    heapMegabytes: read('STREAMFIDDLE_HEAP_MEGABYTES', wholeNumber(256)),
    sandbox: read('STREAMFIDDLE_SANDBOX', oneOf('auto', 'required', 'off')) ?? 'auto',
    cluster: clusterUrl === undefined ? undefined : { url: clusterUrl, engineHost },
    kafkaFile: read('STREAMFIDDLE_KAFKA_FILE', anyText),
    jars: read('STREAMFIDDLE_JARS', anyText)?.split(delimiter).filter(Boolean) ?? [],
    requestsPerMinute: read('STREAMFIDDLE_REQUESTS_PER_MINUTE', wholeNumber(1)),
    runRetentionDays: read('STREAMFIDDLE_RUN_RETENTION_DAYS', wholeNumber(1, 36_500)),
    roomRetentionDays: read('STREAMFIDDLE_ROOM_RETENTION_DAYS', wholeNumber(1, 36_500)),
    logLevel: read('LOG_LEVEL', oneOf('debug', 'info', 'warn', 'error', 'silent')),
    limits,
  };
}
