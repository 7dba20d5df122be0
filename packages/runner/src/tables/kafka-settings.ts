import { z } from 'zod';

const topicSchema = z.string().regex(/^[\w.-]+\*?$|^\*$/, 'Expected a topic, or a prefix and *');

/** Kafka quotes a login line that it cannot parse, which would show the password to a visitor. */
const LOGIN = /^\s*[\w.]+\s+required(\s+[\w.]+\s*=\s*("([^"\\\n]|\\.)*"|[a-z]+))*\s*;\s*$/i;

const registrySchema = z.strictObject({
  url: z.string().regex(/^https?:\/\/[^@\s,]+$/, 'Expected one URL, with no password in it'),
  /** Options of the avro-confluent format, without its prefix. */
  options: z.record(z.string(), z.string()).default({}),
});

const clusterSchema = z.strictObject({
  brokers: z.array(z.string().regex(/^[^\s,]+:\d+$/, 'Expected host:port')).min(1),
  read: z.array(topicSchema).default([]),
  /** These can be read as well. */
  write: z.array(topicSchema).default([]),
  /** Kafka client properties. */
  properties: z
    .record(z.string(), z.string())
    .refine(
      ({ 'sasl.jaas.config': login }) => login === undefined || LOGIN.test(login),
      'Expected sasl.jaas.config to be like: some.LoginModule required username="…" password="…";',
    )
    .default({}),
  registry: registrySchema.optional(),
});
export type KafkaCluster = z.output<typeof clusterSchema>;

/** Reads the operator's file. Its errors name a place in the file, and never quote from it. */
export function readKafkaClusters(text: string): KafkaCluster[] {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new Error('It is not valid JSON');
  }
  const parsed = z.strictObject({ clusters: z.array(clusterSchema) }).safeParse(json);
  if (parsed.success) return parsed.data.clusters;
  const faults = parsed.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}`);
  throw new Error(faults.join('; '));
}
