package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.Internals;
import org.apache.flink.runtime.state.InternalKeyContext;
import org.apache.flink.runtime.state.IterableStateSnapshot;
import org.apache.flink.runtime.state.StateTransformationFunction;
import org.apache.flink.runtime.state.heap.StateMap;
import org.apache.flink.runtime.state.heap.StateTable;

/**
 * A second door to the maps of one of Flink's heap tables, which tells what passes through it. It
 * lies below Flink's TTL, and adds no look-up, so it refreshes and cleans up nothing.
 */
final class WatchedTable extends StateTable<Object, Object, Object> {
  private final StateTable<Object, Object, Object> table;
  private final Listener listener;

  interface Listener {
    /** Returns what Flink should be given in the value's place. */
    Object got(Object key, Object namespace, Object value);

    /** A null value is a removal. */
    void puts(Object key, Object namespace, Object value);
  }

  @SuppressWarnings("unchecked")
  WatchedTable(StateTable<Object, Object, Object> table, Listener listener) {
    super(
        Internals.read(table, "keyContext", InternalKeyContext.class),
        table.getMetaInfo(),
        table.getKeySerializer());
    System.arraycopy(table.getState(), 0, keyGroupedStateMaps, 0, keyGroupedStateMaps.length);
    this.table = table;
    this.listener = listener;
  }

  @Override
  protected StateMap<Object, Object, Object> createStateMap() {
    return null;
  }

  @Override
  public IterableStateSnapshot<Object, Object, Object> stateSnapshot() {
    return table.stateSnapshot();
  }

  @Override
  public Object get(Object namespace) {
    Object value = super.get(namespace);
    return value == null ? null : listener.got(keyContext.getCurrentKey(), namespace, value);
  }

  @Override
  public void put(Object namespace, Object value) {
    listener.puts(keyContext.getCurrentKey(), namespace, value);
    super.put(namespace, value);
  }

  @Override
  public void remove(Object namespace) {
    listener.puts(keyContext.getCurrentKey(), namespace, null);
    super.remove(namespace);
  }

  @Override
  public Object removeAndGetOld(Object namespace) {
    listener.puts(keyContext.getCurrentKey(), namespace, null);
    return super.removeAndGetOld(namespace);
  }

  @Override
  public <T> void transform(Object namespace, T with, StateTransformationFunction<Object, T> change)
      throws Exception {
    super.transform(
        namespace,
        with,
        (before, given) -> {
          Object after = change.apply(before, given);
          listener.puts(keyContext.getCurrentKey(), namespace, after);
          return after;
        });
  }
}
