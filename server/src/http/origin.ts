import type { IncomingMessage } from 'node:http';
import type { ServerConfig } from '../config';

function hostOf(url: string | undefined): string | undefined {
  return url !== undefined && URL.canParse(url) ? new URL(url).host : undefined;
}

/** False for a request that another site's page made. Programs send no Origin, and pass. */
export function isOwnOrigin(
  { headers }: IncomingMessage,
  config: Pick<ServerConfig, 'publicUrl' | 'trustProxy'>,
): boolean {
  if (headers.origin === undefined) return true;
  const origin = hostOf(headers.origin);
  if (origin === undefined) return false;
  return (
    origin === headers.host?.toLowerCase() ||
    origin === hostOf(config.publicUrl) ||
    (config.trustProxy === true && origin === headers['x-forwarded-host'])
  );
}
