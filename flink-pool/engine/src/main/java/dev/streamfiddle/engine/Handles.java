package dev.streamfiddle.engine;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Flink serialises operators and settings on their way to a task, so they carry a handle and find
 * the live object here.
 */
public final class Handles {
  private static final Map<String, Object> OBJECTS = new ConcurrentHashMap<>();
  private static final AtomicLong COUNT = new AtomicLong();

  private Handles() {}

  public static String add(Object object) {
    String handle = Long.toString(COUNT.incrementAndGet());
    OBJECTS.put(handle, object);
    return handle;
  }

  public static <T> Optional<T> find(String handle, Class<T> type) {
    return Optional.ofNullable(OBJECTS.get(handle)).map(type::cast);
  }

  public static <T> T get(String handle, Class<T> type) {
    return find(handle, type)
        .orElseThrow(
            () -> new IllegalStateException(type.getSimpleName() + " " + handle + " is gone"));
  }

  public static void remove(String handle) {
    OBJECTS.remove(handle);
  }
}
