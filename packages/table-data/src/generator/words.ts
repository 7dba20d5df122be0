function singular(word: string): string {
  if (/(ss|us|is)$/.test(word) || word.length < 4) return word === 'ids' ? 'id' : word;
  return word.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh)es$|s$/, '');
}

/** A name as lower-case singular words, so `orderItems` and `ORDER_ITEM` are both "order item". */
export function wordsOf(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .toLowerCase()
    .replace(/\b(user|item|order|product|customer)(id|name)\b/, '$1 $2')
    .split(/[^\p{L}\p{N}]+/u)
    .filter(Boolean)
    .map(singular)
    .join(' ');
}

const PLUMBING =
  /\b(src|source|raw|dim|fact|tbl|table|topic|stream|kafka|mysql|pg|jdbc|cdc|ods|dwd|input|info|data)\b/g;

/** What one row of a table is: "order" for `shop.kafka_orders`. */
export function nounOf(tableName: string): string {
  const words = wordsOf(tableName.slice(tableName.lastIndexOf('.') + 1));
  return words.replace(PLUMBING, '').trim().split(' ').at(-1) || words;
}

/** What an identifier identifies: "user" for `user_id`, empty for `id`, null for other names. */
export function identified(words: string): string | null {
  const match = /^(?:(.*) )?(?:id|uuid|guid|key)$/.exec(words);
  return match ? (match[1] ?? '') : null;
}

/** Whether these are things that happen once, unlike the customers or products they refer to. */
export function isEventNoun(noun: string): boolean {
  return /\b(order|payment|transaction|txn|tx|trade|purchase|sale|invoice|event|click|view|impression|request|message|log|shipment|ride|trip|bid|booking|reading|review|call|ticket)$/.test(
    noun,
  );
}
