package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.functions.FunctionJars;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Collection;
import java.util.ConcurrentModificationException;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.stream.Stream;

/**
 * Estimates the heap that a job's operators hold: state, timers, buffers and caches. It follows
 * their fields while they run, and takes a sample of each large collection.
 */
public final class HeldMemory {
  /** The walk stays out of the cluster's own objects, through which it would reach every job. */
  private static final String[] PACKAGES = {
    "java.lang.Number",
    "java.lang.String",
    "java.util.",
    "org.apache.flink.api.java.tuple.",
    "org.apache.flink.cep.",
    "org.apache.flink.core.memory.",
    "org.apache.flink.runtime.state.",
    "org.apache.flink.shaded.guava",
    "org.apache.flink.streaming.api.functions.",
    "org.apache.flink.streaming.api.operators.",
    "org.apache.flink.table.",
    "org.apache.flink.types."
  };

  private static final ClassValue<Boolean> ENTERED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          String name = type.getName();
          Class<?> parent = type.getSuperclass();
          return type.isArray()
              || !name.contains(".")
              || type.getClassLoader() instanceof FunctionJars
              || (Stream.of(PACKAGES).anyMatch(name::startsWith) && !name.contains(".concurrent."))
              || (parent != null && get(parent));
        }
      };

  /** They link a LinkedHashMap's entries, and would lead from one in the sample to all. */
  private static final Set<String> ORDER_LINKS = Set.of("head", "tail", "before", "after");

  /** One entry can refer to its own key or row a few times over. */
  private static final int SHARED_REFERRERS = 5;

  private static final int MOST_OBJECTS = 300_000;
  private static final int HEADER_BYTES = 16;
  private static final int REFERENCE_BYTES = 4;

  private final Map<Object, Part> seen = new IdentityHashMap<>();
  private final List<Part> parts = new ArrayList<>();
  private final int samples;

  private static final class Part {
    Object object;
    Part owner;
    long bytes;

    /** How many of its kind it stands for within its owner, and then within the job. */
    double count;

    int referrers;
  }

  private HeldMemory(int samples) {
    this.samples = samples;
  }

  public static long of(List<RunningTask> tasks, int samples) {
    return reachedFrom(tasks.stream().flatMap(task -> task.operators().stream()).toList(), samples);
  }

  static long reachedFrom(List<Object> roots, int samples) {
    HeldMemory walk = new HeldMemory(samples);
    roots.forEach(root -> walk.add(root, null, 1));
    for (int next = 0; next < walk.parts.size(); next++) {
      walk.open(walk.parts.get(next));
    }
    double bytes = 0;
    for (Part part : walk.parts) {
      // What many samples refer to exists once, however many they stand for.
      boolean once = part.owner == null || part.referrers >= SHARED_REFERRERS;
      part.count = once ? 1 : part.count * part.owner.count;
      bytes += part.count * part.bytes;
    }
    return (long) bytes;
  }

  private void add(Object object, Part owner, double count) {
    if (object == null || (owner != null && !ENTERED.get(object.getClass()))) {
      return;
    }
    Part known = seen.get(object);
    if (known != null) {
      known.referrers++;
    } else if (parts.size() < MOST_OBJECTS) {
      Part part = new Part();
      part.object = object;
      part.owner = owner;
      part.count = count;
      seen.put(object, part);
      parts.add(part);
    }
  }

  private void open(Part part) {
    Object object = part.object;
    part.bytes = HEADER_BYTES;
    if (object instanceof Object[] items) {
      part.bytes += (long) items.length * REFERENCE_BYTES;
      int stride = (items.length / samples) | 1;
      for (int at = 0; at < items.length; at += stride) {
        add(items[at], part, stride);
      }
    } else if (object.getClass().isArray()) {
      part.bytes += Array.getLength(object) * bytesOf(object.getClass().getComponentType());
    } else if (object instanceof SortedMap<?, ?> map) {
      addFirstOf(map.keySet(), part);
      addFirstOf(map.values(), part);
    } else if (object instanceof LinkedList<?> list) {
      addFirstOf(list, part);
    } else {
      boolean linked = object.getClass().getName().startsWith("java.util.");
      for (Field field : Internals.fieldsOf(object)) {
        part.bytes += bytesOf(field.getType());
        if (!field.getType().isPrimitive() && !(linked && ORDER_LINKS.contains(field.getName()))) {
          add(Internals.value(field, object), part, 1);
        }
      }
    }
  }

  private void addFirstOf(Collection<?> items, Part owner) {
    int size = items.size();
    owner.bytes += (long) size * HEADER_BYTES;
    List<Object> first = new ArrayList<>();
    try {
      for (Iterator<?> each = items.iterator(); each.hasNext() && first.size() < samples; ) {
        first.add(each.next());
      }
    } catch (ConcurrentModificationException changed) {
      // Its task is at work. What was read before is still a sample.
    }
    first.forEach(item -> add(item, owner, (double) size / first.size()));
  }

  private static long bytesOf(Class<?> type) {
    if (type == byte.class || type == boolean.class) {
      return 1;
    }
    if (type == char.class || type == short.class) {
      return 2;
    }
    return type == long.class || type == double.class ? 8 : REFERENCE_BYTES;
  }
}
