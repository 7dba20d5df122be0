/** A Kafka table `t`. Nothing listens at its address unless the options name another. */
export function topicTable(columns, options, name = 't') {
  const connector = options.connector ?? 'kafka';
  const all = {
    connector,
    topic: name,
    'properties.bootstrap.servers': '127.0.0.1:9',
    ...(connector === 'kafka' && { 'scan.startup.mode': 'earliest-offset' }),
    ...options,
  };
  const listed = Object.entries(all).map(([key, value]) => `'${key}' = '${value}'`);
  return `CREATE TABLE ${name} (${columns}) WITH (${listed.join(', ')});`;
}

export const FIRST_TIMESTAMP = Date.parse('2024-03-01T10:00:00Z');

/** Takes values, or `{key, value, headers}`. A value that is no string is written as JSON. */
export function records(messages) {
  const text = (part = null) =>
    part === null || typeof part === 'string' ? part : JSON.stringify(part);
  return messages.map((given, offset) => {
    const {
      key,
      value,
      headers = [],
      ...more
    } = given?.value === undefined ? { value: given } : given;
    const timestamp = FIRST_TIMESTAMP + 1000 * offset;
    return { key: text(key), value: text(value), headers, offset, timestamp, ...more };
  });
}

/** The same records as `kcat -J` prints them. */
export function kcat(messages, topic = 't') {
  const lines = records(messages).map(({ key, value, headers, offset, timestamp, partition = 0 }) =>
    JSON.stringify({
      topic,
      partition,
      offset,
      tstype: 'create',
      ts: timestamp,
      broker: 1,
      ...(headers.length > 0 && { headers: headers.flat() }),
      key,
      payload: value,
    }),
  );
  return { messages: { t: lines.join('\n') }, messageEnvelope: { t: 'kcat' } };
}
