import type { Fiddle } from '@streamfiddle/core/fiddles';
import type { Secret } from '@streamfiddle/sql/secrets';
import type { PublishedFiddle } from '@streamfiddle/table-data/publishing';
import { Refusal } from '../http/refusal';
import { createTaskLine } from '../threads/task-line';
import { MOST_SECRETS, type Sql } from './search-tasks';

/** Finds credentials in SQL of any length: a room's text, unlike a request, can be megabytes. */
export interface SecretSearch {
  /** Throws a Refusal if there are too many. */
  locate(sql: Sql): Promise<Secret[]>;
  mask(sql: Sql): Promise<{ masked: Sql; options: string[] }>;
  /** What a link to the fiddle holds. */
  publish(fiddle: Fiddle, keepSecrets: boolean): Promise<PublishedFiddle>;
  close(): Promise<void>;
}

export function createSecretSearch(): SecretSearch {
  const line = createTaskLine('long scripts');
  return {
    async locate({ schema, query }) {
      const found = await line.run(
        'locateSecrets',
        { schema, query },
        schema.length + query.length,
      );
      if (found) return found;
      const most = MOST_SECRETS.toLocaleString('en');
      const message = `The room's SQL holds more than ${most} secrets. Shorten it, then mask again.`;
      throw new Refusal(413, 'TOO_LARGE', message);
    },

    mask: ({ schema, query }) =>
      line.run('withoutSecrets', { schema, query }, schema.length + query.length),

    publish(fiddle, keepSecrets) {
      const texts = [fiddle.schema, fiddle.query, ...Object.values(fiddle.messages ?? {})];
      const characters = texts.reduce((sum, { length }) => sum + length, 0);
      return line.run('publish', [fiddle, keepSecrets], characters);
    },

    close: () => line.close(),
  };
}
