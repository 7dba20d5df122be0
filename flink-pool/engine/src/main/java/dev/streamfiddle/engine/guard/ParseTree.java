package dev.streamfiddle.engine.guard;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.commons.lang3.reflect.FieldUtils;

/**
 * Visits every node of a parse tree by its fields. Calcite's own visitors go by operand lists,
 * which leave out types within types and, for some of Flink's statements, whole clauses.
 */
final class ParseTree {
  private static final ClassValue<List<Field>> FIELDS =
      new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
          List<Field> fields =
              FieldUtils.getAllFieldsList(type).stream()
                  .filter(
                      field ->
                          !Modifier.isStatic(field.getModifiers())
                              && !field.getType().isPrimitive())
                  .toList();
          fields.forEach(field -> field.setAccessible(true));
          return fields;
        }
      };

  private ParseTree() {}

  static void walk(SqlNode root, Consumer<Object> visitor) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    // A stack of its own, because trees can be deeper than a thread's.
    List<Object> pending = new ArrayList<>(List.of(root));
    while (!pending.isEmpty()) {
      Object next = pending.remove(pending.size() - 1);
      if (next instanceof Collection<?> items) {
        pending.addAll(items);
      } else if (next instanceof Object[] items) {
        pending.addAll(Arrays.asList(items));
      } else if (next instanceof Map<?, ?> items) {
        pending.addAll(items.keySet());
        pending.addAll(items.values());
      } else if (next instanceof Optional<?> item) {
        item.ifPresent(pending::add);
      } else if ((next instanceof SqlNode || next instanceof SqlTypeNameSpec) && seen.add(next)) {
        visitor.accept(next);
        FIELDS.get(next.getClass()).forEach(field -> pending.add(read(field, next)));
      }
    }
  }

  private static Object read(Field field, Object node) {
    try {
      return field.get(node);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }
}
