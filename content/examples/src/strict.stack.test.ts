import { runFiddle } from '@streamfiddle/testing';
import { test } from 'vitest';
import { examples } from './index';

// Strictness changes nothing for a table without a stand-in, and other tests run those examples.
const withStandIns = examples.filter(({ schema, query }) =>
  /'connector' = '(?!datagen|faker)/.test(schema + query),
);

test.concurrent.for(withStandIns)(
  '$id is one that the real connectors take',
  async (example, { expect }) => {
    const { error, notices } = await runFiddle({ ...example, strict: true, limits: { rows: 3 } });
    expect(error).toBeNull();
    expect(notices.map(({ message }) => message).join()).not.toMatch(/imitate|only inserts/);
  },
);
