import { expect, test } from 'vitest';
import { ignoredSetting } from './ignored-settings';

test.each([
  ['state.checkpoints.dir', 's3://bucket', /names a path/, undefined],
  ['high-availability.storageDir', '/ha', /names a path/, undefined],
  ['io.tmp.dirs', '/scratch', /names a path/, undefined],
  ['execution.state-recovery.path', '/savepoint', /empty state/, 'setting'],
  ['execution.checkpointing.storage', 'filesystem', /no effect/, undefined],
  ['paimon.*.default.t.scan.snapshot-id', '3', /the store itself/, 'setting'],
  ['parallelism.default', '1', /no effect/, undefined],
  ['parallelism.default', '4', /another order/, 'setting'],
])('%s = %s is ignored', (key, value, says, unlike) => {
  const notice = ignoredSetting(key, value);
  expect(notice.message).toMatch(says);
  expect(notice.unlike?.kind).toBe(unlike);
});

test.each(['table.exec.state.ttl', 'execution.target', 'state.backend.rocksdb.options-factory'])(
  '%s is left to the guard',
  (key) => expect(ignoredSetting(key, 'x')).toBeNull(),
);
