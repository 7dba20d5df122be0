import { z } from 'zod';

export interface RowField {
  name: string;
  type: LogicalType;
}

export type IntegerKind = 'TINYINT' | 'SMALLINT' | 'INT' | 'BIGINT';

export type TypeShape =
  | { kind: 'STRING' | 'BYTES'; length: number | null }
  | { kind: 'BOOLEAN' | 'FLOAT' | 'DOUBLE' | 'DATE' | 'VARIANT' | IntegerKind }
  | { kind: 'DECIMAL'; precision: number; scale: number }
  | { kind: 'TIME' | 'TIMESTAMP' | 'TIMESTAMP_LTZ'; precision: number }
  | { kind: 'INTERVAL'; unit: 'months' | 'milliseconds' }
  | { kind: 'ARRAY' | 'MULTISET'; element: LogicalType }
  | { kind: 'MAP'; key: LogicalType; value: LogicalType }
  | { kind: 'ROW'; fields: RowField[] }
  /** A type that no cell can hold, such as RAW. */
  | { kind: 'OTHER' };

/** Flink's type as structure. CHAR and VARCHAR count as STRING, BINARY and VARBINARY as BYTES. */
export type LogicalType = TypeShape & { nullable: boolean };

function defineLogicalType(): z.ZodType<LogicalType> {
  const type = z.object({ nullable: z.boolean() });
  const inner = z.lazy(() => logicalTypeSchema);
  const integers = ['TINYINT', 'SMALLINT', 'INT', 'BIGINT'] as const;
  return z.discriminatedUnion('kind', [
    type.extend({ kind: z.enum(['STRING', 'BYTES']), length: z.int().nullable() }),
    type.extend({
      kind: z.enum(['BOOLEAN', 'FLOAT', 'DOUBLE', 'DATE', 'VARIANT', 'OTHER', ...integers]),
    }),
    type.extend({ kind: z.literal('DECIMAL'), precision: z.int(), scale: z.int() }),
    type.extend({ kind: z.enum(['TIME', 'TIMESTAMP', 'TIMESTAMP_LTZ']), precision: z.int() }),
    type.extend({ kind: z.literal('INTERVAL'), unit: z.enum(['months', 'milliseconds']) }),
    type.extend({ kind: z.enum(['ARRAY', 'MULTISET']), element: inner }),
    type.extend({ kind: z.literal('MAP'), key: inner, value: inner }),
    type.extend({
      kind: z.literal('ROW'),
      fields: z.array(z.object({ name: z.string(), type: inner })),
    }),
  ]);
}

export const logicalTypeSchema = defineLogicalType();
