import { createHash } from 'node:crypto';
import type { Fiddle } from '@streamfiddle/core/fiddles';

/**
 * Equal for equal fiddles, whatever the order of their keys. Short codes are cut from it, so this
 * form is fixed for ever: a new field may be appended only where it differs from its default.
 */
export function fiddleDigest({ schema, query, mode, data, keepOpen }: Fiddle): string {
  const tables = Object.entries(data).sort(([a], [b]) => (a < b ? -1 : 1));
  const content = JSON.stringify([schema, query, mode, tables, keepOpen]);
  return createHash('sha256').update(content).digest('hex');
}
