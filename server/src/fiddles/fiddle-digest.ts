import { createHash } from 'node:crypto';
import { optionalFields, type Fiddle } from '@streamfiddle/core/fiddles';

/**
 * Equal for equal fiddles, whatever the order of their keys. Short codes are cut from it, so this
 * form is fixed for ever: a new field may be appended only where it differs from its default.
 */
export function fiddleDigest(fiddle: Fiddle): string {
  const { schema, query, mode, data, keepOpen } = fiddle;
  const tables = Object.entries(data).sort(([a], [b]) => (a < b ? -1 : 1));
  const optional = Object.entries(optionalFields(fiddle));
  const content = JSON.stringify([schema, query, mode, tables, keepOpen, ...optional]);
  return createHash('sha256').update(content).digest('hex');
}
