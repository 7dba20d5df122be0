package dev.streamfiddle.engine.flink.state;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One of Flink's maps, which tells each key that is about to be written. Every call reaches the map
 * as it came, since another way of inserting would change the order in which Flink reads it.
 */
final class WatchedMap extends AbstractMap<Object, Object> {
  private final Map<Object, Object> map;
  private final Consumer<Object> writes;

  WatchedMap(Map<Object, Object> map, Consumer<Object> writes) {
    this.map = map;
    this.writes = writes;
  }

  @Override
  public int size() {
    return map.size();
  }

  @Override
  public boolean containsKey(Object key) {
    return map.containsKey(key);
  }

  @Override
  public Object get(Object key) {
    return map.get(key);
  }

  @Override
  public Object put(Object key, Object value) {
    writes.accept(key);
    return map.put(key, value);
  }

  @Override
  public void putAll(Map<?, ?> more) {
    more.keySet().forEach(writes);
    map.putAll(more);
  }

  @Override
  public Object computeIfAbsent(Object key, Function<? super Object, ?> create) {
    writes.accept(key);
    return map.computeIfAbsent(key, create);
  }

  @Override
  public Object remove(Object key) {
    writes.accept(key);
    return map.remove(key);
  }

  @Override
  public void clear() {
    map.keySet().forEach(writes);
    map.clear();
  }

  @Override
  public Set<Entry<Object, Object>> entrySet() {
    return new AbstractSet<>() {
      @Override
      public int size() {
        return map.size();
      }

      @Override
      public Iterator<Entry<Object, Object>> iterator() {
        return new Entries();
      }
    };
  }

  private final class Entries implements Iterator<Entry<Object, Object>> {
    private final Iterator<Entry<Object, Object>> entries = map.entrySet().iterator();
    private Object lastKey;

    @Override
    public boolean hasNext() {
      return entries.hasNext();
    }

    @Override
    @SuppressWarnings("serial")
    public Entry<Object, Object> next() {
      Entry<Object, Object> entry = entries.next();
      lastKey = entry.getKey();
      return new SimpleEntry<>(entry) {
        @Override
        public Object setValue(Object value) {
          writes.accept(entry.getKey());
          entry.setValue(value);
          return super.setValue(value);
        }
      };
    }

    @Override
    public void remove() {
      writes.accept(lastKey);
      entries.remove();
    }
  }
}
