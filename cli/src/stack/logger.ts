import { hostname } from 'node:os';
import { destination, pino, stdSerializers, stdTimeFunctions, type Logger } from 'pino';

/** A failed query's error quotes its parameters, which hold rooms' tokens and whole fiddles. */
export function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  if (!('query' in error && 'params' in error)) return stdSerializers.err(error);
  return { type: 'QueryError', query: error.query, cause: describeError(error.cause) };
}

/** Writes one JSON object a line. */
export function createLogger(level: string, to: 'stdout' | 'stderr'): Logger {
  return pino(
    {
      level,
      base: { pid: process.pid, hostname: hostname() },
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError },
    },
    destination({ dest: to === 'stdout' ? 1 : 2, sync: true }),
  );
}
