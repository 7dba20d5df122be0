import { ImportError } from '@streamfiddle/table-data/imports';
import { afterAll, expect, test } from 'vitest';
import { createImporter } from './importer';

const THREAD_START_MS = 60_000;
const importer = createImporter(2 ** 20);
afterAll(() => importer.close());

const read = (text, options = {}) => importer.read(Buffer.from(text), options);

test(
  'each file gets its own answer, past a refusal, and what cannot wait is refused',
  async () => {
    const outcomes = await Promise.allSettled(
      Array.from({ length: 31 }, (_, n) => read(n === 1 ? '' : `n\n${n}\n`)),
    );
    expect(outcomes[1].reason).toBeInstanceOf(ImportError);
    expect(outcomes[1].reason).toMatchObject({ code: 'DATA_ERROR', message: 'The file is empty.' });
    expect(outcomes[29].value.csv).toBe('n\n29\n');
    expect(outcomes[30].reason).toMatchObject({ status: 429, code: 'BUSY' });
  },
  THREAD_START_MS,
);

test(
  'a file that crashes the thread costs the next one nothing',
  async () => {
    const [crashed, next] = await Promise.allSettled([read('n\n1', { text: 5 }), read('n\n2')]);
    expect(crashed.reason.name).toBe('TypeError');
    expect(next.value.csv).toBe('n\n2\n');
  },
  THREAD_START_MS,
);
