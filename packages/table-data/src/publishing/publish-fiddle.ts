import type { Fiddle } from '@streamfiddle/core/fiddles';
import {
  DISTINCTIVE,
  MASK,
  maskSecrets,
  mergeRanges,
  publication,
} from '@streamfiddle/sql/secrets';
import type { Publication, Secret } from '@streamfiddle/sql/secrets';
import { KnownValues, replaceOccurrences } from './known-values';
import { maskValue, type MessageSecret } from './message-secrets';
import { rewriteMessageValues } from './message-values';

export interface PublishedFiddle extends Publication {
  /** Empty if they were kept. */
  maskedInMessages: MessageSecret[];
}

const PANELS = ['schema', 'query'] as const;
/** A shorter secret may well stand elsewhere for another reason. */
const SHORTEST_REPEAT = 8;

function repeatsOf(secrets: readonly string[]): KnownValues {
  return new KnownValues(
    secrets.filter((secret) => secret.length >= SHORTEST_REPEAT && DISTINCTIVE.test(secret)),
  );
}

/** What a link holds. The page shows this and the server stores it, so they cannot differ. */
export function publishFiddle(original: Fiddle, { keepSecrets = false } = {}): PublishedFiddle {
  const published = publication(original, { keepSecrets });
  if (keepSecrets || !published.fiddle.messages) return { ...published, maskedInMessages: [] };

  const maskedInMessages: MessageSecret[] = [];
  const named = rewriteMessageValues(
    published.fiddle,
    (table) => (text, place) =>
      maskValue(text, place, (value) =>
        maskedInMessages.push({ table, field: place.field, value }),
      ),
  );

  // A secret can stand again where nothing marks it as one: in another field, or in a WHERE.
  const ofMessages = maskedInMessages.map(({ value }) => value);
  const ofSql = published.masked.map(({ panel, from, to }) => original[panel].slice(from, to));
  const [inSql, inMessages] = [repeatsOf(ofMessages), repeatsOf([...ofMessages, ...ofSql])];
  const fiddle = inMessages.isEmpty
    ? named
    : rewriteMessageValues(
        named,
        () => (text) => replaceOccurrences(text, inMessages.within(text), () => MASK),
      );
  const masked = PANELS.flatMap((panel) =>
    mergeRanges<Secret>([
      ...published.masked.filter((secret) => secret.panel === panel),
      ...inSql
        .within(original[panel])
        .map(({ from, to }) => ({ panel, from, to, option: 'a secret of a message' })),
    ]),
  );
  const { schema, query } = maskSecrets(original, masked);
  return { ...published, fiddle: { ...fiddle, schema, query }, masked, maskedInMessages };
}
