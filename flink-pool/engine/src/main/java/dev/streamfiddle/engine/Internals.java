package dev.streamfiddle.engine;

import java.lang.reflect.Field;
import org.apache.commons.lang3.reflect.FieldUtils;

/** Reaches private fields of Flink, whose version is pinned. The stack tests cover each use. */
public final class Internals {
  private Internals() {}

  public static <T> T read(Object owner, String name, Class<T> type) {
    try {
      return type.cast(field(owner, name).get(owner));
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  public static void write(Object owner, String name, Object value) {
    try {
      field(owner, name).set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Field field(Object owner, String name) {
    Field field = FieldUtils.getField(owner.getClass(), name, true);
    if (field == null) {
      throw new IllegalStateException(owner.getClass().getName() + " has no field " + name);
    }
    return field;
  }
}
