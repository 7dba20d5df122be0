package dev.streamfiddle.engine.flink;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.lang3.reflect.FieldUtils;

/** Reaches private fields of Flink, whose version is pinned. The stack tests cover each use. */
public final class Internals {
  /** A class's own field comes before an inherited one of the same name. */
  private static final ClassValue<Map<String, Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<String, Field> computeValue(Class<?> type) {
          Map<String, Field> fields = new LinkedHashMap<>();
          for (Field field : FieldUtils.getAllFieldsList(type)) {
            if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
              Field own = fields.putIfAbsent(field.getName(), field);
              if (own != null) {
                fields.put(field.toString(), field);
              }
            }
          }
          return fields;
        }
      };

  private Internals() {}

  public static <T> T read(Object owner, String name, Class<T> type) {
    return type.cast(value(field(owner, name), owner));
  }

  /** The first of these fields that the owner has, with a value of this type; else null. */
  public static <T> T find(Object owner, Class<T> type, String... names) {
    for (String name : names) {
      Field field = FIELDS.get(owner.getClass()).get(name);
      if (field != null && type.isInstance(value(field, owner))) {
        return type.cast(value(field, owner));
      }
    }
    return null;
  }

  public static void write(Object owner, String name, Object value) {
    try {
      field(owner, name).set(owner, value);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  static Iterable<Field> fieldsOf(Object owner) {
    return FIELDS.get(owner.getClass()).values();
  }

  static Object value(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Field field(Object owner, String name) {
    Field field = FIELDS.get(owner.getClass()).get(name);
    if (field == null) {
      throw new IllegalStateException(owner.getClass().getName() + " has no field " + name);
    }
    return field;
  }
}
