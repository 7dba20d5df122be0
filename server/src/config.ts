import type { Limits } from '@streamfiddle/core/limits';
import type { Logger } from 'pino';

export interface ServerConfig {
  databaseUrl: string;
  redisUrl: string;
  host: string;
  /** 0 takes any free port. */
  port: number;
  limits: Limits;
  logger: Logger;
  /** The address that other people reach this server by, for links and the origin check. */
  publicUrl?: string;
  /** The folder that adapter-node built. Without it only the API is served. */
  webBuild?: string;
  /** Believe X-Forwarded-For, -Host and -Proto. Set it only behind a proxy that writes them. */
  trustProxy?: boolean;
  /** API requests from one address. The default lets a hundred people share it. */
  requestsPerMinute?: number;
  /** How long a run is kept that is neither saved with a fiddle nor in a room's history. */
  runRetentionDays?: number;
  /** How long a room is kept that nobody opens. Without it, for good. */
  roomRetentionDays?: number;
  /** Told of each request that was meant for another host, or that a proxy passed on. */
  onStranger?: () => void;
  /** Given where Postgres or Redis keeps its files on this machine. Never rejects. */
  isDiskFull?: () => Promise<boolean>;
}
