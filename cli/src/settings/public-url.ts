import { networkInterfaces, type NetworkInterfaceInfo } from 'node:os';
import type { Settings } from './settings';

const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr|vmnet|vboxnet|utun|tun|bridge)/;

function isLoopback(host: string): boolean {
  return host === 'localhost' || host === '::1' || host.startsWith('127.');
}

/** A Redis that is given may be shared with a server that others can reach. */
export function servesOnlyThisMachine({
  host,
  publicUrl,
  trustProxy,
  redisUrl,
}: Settings): boolean {
  return isLoopback(host) && publicUrl === undefined && !trustProxy && redisUrl === undefined;
}

/** The address to put in links for other people, if anyone else can reach the server. */
export function publicUrlOf(
  { publicUrl, host, port }: Pick<Settings, 'publicUrl' | 'host' | 'port'>,
  interfaces: NodeJS.Dict<NetworkInterfaceInfo[]> = networkInterfaces(),
): string | undefined {
  if (publicUrl !== undefined) return publicUrl;
  if (isLoopback(host)) return undefined;
  const address =
    host === '0.0.0.0' || host === '::'
      ? Object.entries(interfaces)
          .flatMap(([name, addresses]) => (VIRTUAL_INTERFACE.test(name) ? [] : (addresses ?? [])))
          .find(({ family, internal }) => family === 'IPv4' && !internal)?.address
      : host;
  return address && `http://${address.includes(':') ? `[${address}]` : address}:${port}`;
}
