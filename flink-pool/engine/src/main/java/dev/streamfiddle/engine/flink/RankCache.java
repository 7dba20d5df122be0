package dev.streamfiddle.engine.flink;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.flink.api.common.state.StateTtlConfig;

/**
 * The cache in front of a rank's keyed state. It is Guava's, whose shaded name differs between
 * versions of Flink, so it is reached through proxies.
 */
public final class RankCache {
  private static final Set<String> FIELDS = Set.of("kvCache", "kvRowKeyMap", "kvSortedMap");

  private final Object owner;
  private final Field field;
  private final long ttlMs;

  /** Each is called before the cache is. */
  public interface Listener {
    void reads(Object key) throws ReflectiveOperationException;

    void puts(Object key, Object value);
  }

  private RankCache(Object owner, Field field, StateTtlConfig ttl) {
    this.owner = owner;
    this.field = field;
    ttlMs = ttl.isEnabled() ? ttl.getTimeToLive().toMillis() : 0;
  }

  /** Null for an operator that has none. */
  public static RankCache of(Object operator) {
    Object function = Internals.find(operator, Object.class, "userFunction");
    if (function == null) {
      return null;
    }
    Object helper = Internals.find(function, Object.class, "helper");
    Object owner = helper == null ? function : helper;
    for (Field field : Internals.fieldsOf(owner)) {
      if (FIELDS.contains(field.getName())) {
        return new RankCache(
            owner, field, Internals.read(function, "ttlConfig", StateTtlConfig.class));
      }
    }
    return null;
  }

  public long ttlMs() {
    return ttlMs;
  }

  /** The others write through to the keyed state. */
  public boolean holdsTheState() {
    return !field.getName().equals("kvSortedMap");
  }

  /** Guava would expire entries by the wall clock. Call it before `listen`. */
  void expireBy(LongSupplier clock) throws NoSuchMethodException {
    if (ttlMs == 0) {
      return;
    }
    Object cache = Internals.value(field, owner);
    Method invalidate = field.getType().getMethod("invalidate", Object.class);
    Object entries = Internals.read(cache, "localCache", Object.class);
    Internals.write(entries, "expireAfterWriteNanos", Long.MAX_VALUE);
    Map<Object, Long> written = new HashMap<>();
    listen(
        new Listener() {
          @Override
          public void reads(Object key) throws ReflectiveOperationException {
            Long at = written.get(key);
            if (at != null && clock.getAsLong() - at >= ttlMs) {
              written.remove(key);
              invalidate.invoke(cache, key);
            }
          }

          @Override
          public void puts(Object key, Object value) {
            written.put(key, clock.getAsLong());
          }
        });
  }

  public void listen(Listener listener) {
    Object cache = Internals.value(field, owner);
    Object proxy =
        Proxy.newProxyInstance(
            field.getType().getClassLoader(),
            new Class<?>[] {field.getType()},
            (self, method, arguments) -> {
              try {
                switch (method.getName()) {
                  case "getIfPresent" -> listener.reads(arguments[0]);
                  case "put" -> listener.puts(arguments[0], arguments[1]);
                  default -> {}
                }
                return method.invoke(cache, arguments);
              } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
              }
            });
    Internals.write(owner, field.getName(), proxy);
  }
}
