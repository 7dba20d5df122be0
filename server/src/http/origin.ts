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

const LOOPBACK_HOST = /^(localhost|127(\.\d+){3}|\[::1\])(:\d+)?$/i;
const PROXY_HEADER = /^(forwarded|via|x-real-ip|x-forwarded-)/;

/** A tunnel, a proxy or a name that resolves to loopback can bring others to a loopback server. */
export function isFromThisMachine({ headers }: IncomingMessage): boolean {
  const proxied = Object.keys(headers).some((name) => PROXY_HEADER.test(name));
  return !proxied && LOOPBACK_HOST.test(headers.host ?? '');
}
