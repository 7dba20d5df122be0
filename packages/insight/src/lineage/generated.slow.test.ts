import { test } from 'vitest';
import { checkLineage, generatedCases } from './generated-queries.fixture';

test.concurrent.each(generatedCases(1, 8))(
  'lineage is exact through $name (seed $seed)',
  checkLineage,
);
