import type { Notice } from '@streamfiddle/core/runs';

/** Keys for a client or a deployment. They change no result, so a pasted script may keep them. */
const INERT_KEYS = [
  /^(sql-client|client|restart-strategy)(\.|$)/,
  /^sql\.(current-catalog|current-database)/,
  /^(parallelism\.default|table\.exec\.resource\.|table\.display\.|execution\.result-mode)/,
  /^pipeline\.(name|max-parallelism|object-reuse|operator-chaining)/,
  /^execution\.(attached|buffer-timeout|batch-shuffle-mode)/,
  /^(execution\.(checkpointing|savepoint|state-recovery)|state\.(checkpoints|savepoints|storage))\./,
  /^state\.(checkpoint-storage|backend(\.type|\.incremental|\.local-recovery)?)$/,
  /^state\.backend\.(rocksdb|forst|fs)\.(?!.*factory)/,
  /^(pipeline\.time-characteristic|(table|execution)\.planner)$/,
  /^table\.(generated-code|exec\.(async-lookup|spill-compression))\./,
  /^(taskmanager|jobmanager)\.(memory\.|numberOfTaskSlots)/,
  /^yarn\.application\.(name|queue)$/,
];

const PATH_KEY = /(dirs?|directory|path)$/i;
const RESTORING_KEY = /^execution\.(savepoint|state-recovery)\.path$/;
const PARALLELISM_KEY = /^(parallelism\.default|table\.exec\.resource\.default-parallelism)$/;

/** Stores read these from the session, and they can choose a snapshot or change a write. */
const STORE_KEY =
  /^((paimon|hoodie|scan|table\.exec\.(iceberg|hive))\.|sql\.tables\.scan\.(startup|bounded)\.)/;

/** What to say of a SET that never reaches Flink; null if the key is not such a one. */
export function ignoredSetting(key: string, value: string | null): Notice | null {
  const unlike: Notice['unlike'] = value === null ? undefined : { kind: 'setting' };
  if (RESTORING_KEY.test(key)) {
    return {
      message: `The setting '${key}' names a path and is ignored, so jobs start with empty state.`,
      unlike,
    };
  }
  if (PATH_KEY.test(key)) {
    return { message: `The setting '${key}' names a path and is ignored: a run touches no files.` };
  }
  if (STORE_KEY.test(key)) {
    return {
      message: `The setting '${key}' is for the store itself and is ignored: a stand-in gives all its rows.`,
      unlike,
    };
  }
  const isDefaultDialect = key === 'table.sql-dialect' && value?.toLowerCase() === 'default';
  if (!isDefaultDialect && !INERT_KEYS.some((pattern) => pattern.test(key))) return null;
  const message = `The setting '${key}' has no effect here and is ignored.`;
  if (!PARALLELISM_KEY.test(key) || !(Number(value) > 1)) return { message };
  return { message: `${message} With several tasks, rows can arrive in another order.`, unlike };
}
