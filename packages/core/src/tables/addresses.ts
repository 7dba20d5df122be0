import { connectorTraits } from './connectors';
import type { Table } from './table';

export type Located = Pick<Table, 'connector' | 'options'>;

/** Where a table's rows are in production. */
export interface Address {
  kind: 'topic' | 'stream' | 'path' | 'table';
  /** The cluster or database, where the name alone does not tell. */
  server: string;
  name: string;
}

function list(text: string | undefined, separator: string): string[] {
  return (text ?? '').split(separator).map((item) => item.trim());
}

function plainPath(path: string): string {
  const parts = path.replace(/^file:/, '').split('/');
  return parts.filter((part, index) => index === 0 || (part !== '' && part !== '.')).join('/');
}

function written({ connector, options = {} }: Located): Address[] {
  const { topic, path, url } = options;
  const { storage, offsets } = connectorTraits(connector);
  if (offsets) {
    const server = list(options['properties.bootstrap.servers'], ',').sort().join(',');
    return list(topic, ';').map((name) => ({ kind: 'topic', server, name }));
  }
  if (storage === 'topic') {
    const name = options['stream.arn'] ?? options.stream ?? options.topics ?? topic ?? '';
    return [{ kind: 'stream', server: connector ?? '', name }];
  }
  if (connector === 'jdbc') {
    return [{ kind: 'table', server: url ?? '', name: options['table-name'] ?? '' }];
  }
  const stores = storage === 'file' || storage === 'database';
  return stores && path ? [{ kind: 'path', server: connector ?? '', name: plainPath(path) }] : [];
}

/** A name such as '...' only fills a gap, and is no address. */
export function addressesOf(table: Located): Address[] {
  return written(table).filter(({ name }) => /[\p{L}\p{N}]/u.test(name));
}

export function addressKey({ kind, server, name }: Address): string {
  return JSON.stringify([kind, server, name]);
}

export function commonAddress(one: Located, other: Located): Address | undefined {
  const keys = new Set(addressesOf(other).map(addressKey));
  return addressesOf(one).find((address) => keys.has(addressKey(address)));
}
