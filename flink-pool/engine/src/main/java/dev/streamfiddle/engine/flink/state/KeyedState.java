package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.Internals;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.base.MapSerializer;
import org.apache.flink.runtime.state.heap.StateTable;
import org.apache.flink.runtime.state.internal.InternalListState;
import org.apache.flink.runtime.state.internal.InternalMapState;

/** Follows one of an operator's keyed states: a value, a list or a map for each key and window. */
final class KeyedState implements WatchedTable.Listener {
  private final Watch watch;
  private final Function<Scope, Reader> readers;
  private final boolean isList;

  /** Null unless it is a map. */
  private final TypeSerializer<Object> mapKeys;

  private final Map<Scope, Slot> slots = new HashMap<>();

  record Scope(Object key, Object namespace) {}

  /** Reads the values of one scope: its only one, or those under the keys of its map. */
  interface Reader {
    /** A null value is one that has been removed. */
    void read(Object mapKey, Object value) throws Exception;
  }

  @SuppressWarnings("unchecked")
  KeyedState(Watch watch, Object heapState, Function<Scope, Reader> readers) {
    this.watch = watch;
    this.readers = readers;
    isList = heapState instanceof InternalListState;
    mapKeys =
        heapState instanceof InternalMapState<?, ?, ?, ?> map
            ? ((MapSerializer<Object, ?>) (Object) map.getValueSerializer())
                .getKeySerializer()
                .duplicate()
            : null;
    StateTable<Object, Object, Object> table =
        Internals.read(heapState, "stateTable", StateTable.class);
    table.forEach(entry -> puts(entry.getKey(), entry.getNamespace(), entry.getState()));
    Internals.write(heapState, "stateTable", new WatchedTable(table, this));
  }

  /** What Flink last stored there, or null. */
  Object peek(Scope scope) {
    Slot slot = slots.get(scope);
    return slot == null ? null : slot.value;
  }

  /** Something else has changed how the scope's values read. */
  void readAgain(Scope scope) {
    Slot slot = slots.get(scope);
    if (slot != null) {
      slot.markWhole();
    }
  }

  @Override
  @SuppressWarnings("unchecked")
  public Object got(Object key, Object namespace, Object value) {
    if (isList) {
      // Flink adds to a list in place.
      puts(key, namespace, value);
    }
    if (mapKeys == null || !watch.isOn()) {
      return value;
    }
    return new WatchedMap(
        (Map<Object, Object>) value,
        mapKey ->
            watch.beforeWrite(() -> slotOf(key, namespace).mark(value, mapKeys.copy(mapKey))));
  }

  @Override
  public void puts(Object key, Object namespace, Object value) {
    watch.beforeWrite(
        () -> {
          Slot slot = slotOf(key, namespace);
          slot.value = value;
          slot.markWhole();
        });
  }

  private Slot slotOf(Object key, Object namespace) {
    return slots.computeIfAbsent(new Scope(key, namespace), Slot::new);
  }

  private final class Slot implements Watch.Place {
    private final Scope scope;
    private final Set<Object> written = new LinkedHashSet<>();
    private final Map<Object, Reader> readersByKey = new LinkedHashMap<>();
    private Object value;
    private boolean whole;

    Slot(Scope scope) {
      this.scope = scope;
    }

    void markWhole() {
      whole = true;
      watch.markStale(this);
    }

    /** Flink's clean-up may have put a copy in the place of the map. */
    void mark(Object map, Object mapKey) {
      value = map;
      written.add(mapKey);
      watch.markStale(this);
    }

    @Override
    public void read() throws Exception {
      if (value == null) {
        slots.remove(scope, this);
      }
      if (mapKeys == null) {
        read(null, value);
        return;
      }
      Map<?, ?> map = value == null ? Map.of() : (Map<?, ?>) value;
      if (whole) {
        written.addAll(readersByKey.keySet());
        map.keySet().forEach(mapKey -> written.add(mapKeys.copy(mapKey)));
      }
      Object[] keys = written.toArray();
      written.clear();
      whole = false;
      for (Object mapKey : keys) {
        read(mapKey, map.isEmpty() ? null : map.get(mapKey));
      }
    }

    private void read(Object mapKey, Object stored) throws Exception {
      Reader reader =
          stored == null
              ? readersByKey.remove(mapKey)
              : readersByKey.computeIfAbsent(mapKey, unused -> readers.apply(scope));
      if (reader != null) {
        reader.read(mapKey, stored);
      }
    }
  }
}
