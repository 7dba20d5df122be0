import type { Fiddle, Panel } from '@streamfiddle/core/fiddles';
import { findSecrets, maskSecrets, type Secret } from '@streamfiddle/sql/secrets';

export type Sql = Pick<Fiddle, Panel>;

/** Each is an edit to a room's document. Panels of the default size cannot hold so many. */
export const MOST_SECRETS = 25_000;
const OPTIONS_NAMED = 100;

/** Null if there are too many. */
export function locateSecrets(sql: Sql): Secret[] | null {
  const secrets = findSecrets(sql);
  return secrets.length > MOST_SECRETS ? null : secrets;
}

/** With the options that held a secret, of which there are none if nothing was masked. */
export function withoutSecrets(sql: Sql): { masked: Sql; options: string[] } {
  const secrets = findSecrets(sql);
  const options = [...new Set(secrets.map(({ option }) => option))].slice(0, OPTIONS_NAMED);
  return { masked: maskSecrets(sql, secrets), options };
}
