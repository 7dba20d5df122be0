import { test } from 'vitest';
import { checkLineage, generatedCases } from './generated-queries.fixture';

test.concurrent.each(generatedCases(0, 1))(
  'lineage is exact through $name (seed $seed)',
  checkLineage,
);
