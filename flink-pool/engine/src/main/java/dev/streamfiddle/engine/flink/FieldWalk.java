package dev.streamfiddle.engine.flink;

import java.lang.reflect.Field;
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
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlTypeNameSpec;

/**
 * Visits every node of a tree by its fields. Calcite's own visitors go by operand lists, which
 * leave out types within types and, for some of Flink's statements, whole clauses.
 */
public final class FieldWalk {
  private FieldWalk() {}

  public static void parseTree(SqlNode root, Consumer<Object> visitor) {
    walk(root, part -> part instanceof SqlNode || part instanceof SqlTypeNameSpec, visitor);
  }

  static void walk(Object root, Predicate<Object> isNode, Consumer<Object> visitor) {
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
      } else if (next != null && isNode.test(next) && seen.add(next)) {
        visitor.accept(next);
        for (Field field : Internals.fieldsOf(next)) {
          if (!field.getType().isPrimitive()) {
            pending.add(Internals.value(field, next));
          }
        }
      }
    }
  }
}
