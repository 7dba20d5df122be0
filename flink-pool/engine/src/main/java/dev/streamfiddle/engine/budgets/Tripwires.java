package dev.streamfiddle.engine.budgets;

import dev.streamfiddle.engine.budgets.Wiring.Site;
import dev.streamfiddle.engine.flink.Computation;
import java.io.InputStream;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.lang.instrument.UnmodifiableClassException;
import java.lang.invoke.MethodHandles;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/**
 * Ends a thread's work from outside. Flink's planner, its generated code and Java's regular
 * expressions ignore interrupts. So the methods in which the thread is found are rewritten to begin
 * with a tripwire, which throws in that thread alone. Until then no code pays for a check.
 */
public final class Tripwires {
  /** A loop is most likely among the innermost frames. */
  private static final int WIRED_FRAMES = 8;

  private static final Map<Thread, OverBudget> DOOMED = new ConcurrentHashMap<>();
  private static final Map<Class<?>, Wiring> WIRINGS = new WeakHashMap<>();
  private static Instrumentation instrumentation;
  private static Class<?> tripwire;

  private Tripwires() {}

  /** The engine's jar is its own Java agent. */
  public static void premain(String options, Instrumentation given) {
    instrumentation = given;
  }

  /** `onLargeArray` runs in a thread that is about to make a value of more than `mostBytes`. */
  public static synchronized void install(long mostBytes, Runnable onLargeArray) throws Exception {
    try (InputStream pattern = Tripwire.class.getResourceAsStream("Tripwire.class")) {
      tripwire =
          MethodHandles.privateLookupIn(Object.class, MethodHandles.lookup())
              .defineClass(Wiring.tripwireOfJavaLang(pattern.readAllBytes()));
    }
    set("onPass", (Runnable) Tripwires::pass);
    set("onLargeArray", onLargeArray);
    set("mostArrayBytes", mostBytes);
    List<Class<?>> makers = new ArrayList<>();
    for (String name : Computation.VALUE_MAKERS) {
      makers.add(Class.forName(name, false, Tripwires.class.getClassLoader()));
    }
    makers.forEach(maker -> wiringOf(maker).checksArrays = true);
    rewrite(makers);
  }

  /** From now on the thread throws at every tripwire. The first reason stays. */
  public static void doom(Thread thread, OverBudget reason) {
    synchronized (DOOMED) {
      DOOMED.putIfAbsent(thread, reason);
      set("armed", true);
    }
  }

  public static void pardon(Thread thread) {
    synchronized (DOOMED) {
      if (DOOMED.remove(thread) != null) {
        set("armed", !DOOMED.isEmpty());
      }
    }
  }

  /** Lays tripwires in the way of each doomed thread. Call it again and again. */
  public static synchronized void pursue() throws UnmodifiableClassException {
    Set<Site> sites = new HashSet<>();
    for (Thread thread : DOOMED.keySet()) {
      if (!thread.isAlive()) {
        pardon(thread);
      } else if (thread.getState() == Thread.State.RUNNABLE) {
        sites.addAll(sitesOf(thread));
      }
    }
    if (!sites.isEmpty()) {
      wire(sites);
    }
  }

  private static List<Site> sitesOf(Thread thread) {
    List<Site> sites =
        Arrays.stream(thread.getStackTrace())
            .filter(frame -> Computation.mayEndIn(frame.getClassName()))
            .map(frame -> new Site(frame.getClassName(), frame.getMethodName()))
            .distinct()
            .limit(WIRED_FRAMES)
            .collect(Collectors.toCollection(ArrayList::new));
    if (!sites.isEmpty()) {
      // A method that was already running keeps its old code, but what it calls does not.
      Site innermost = sites.get(0);
      WIRINGS.forEach(
          (type, wiring) -> {
            if (type.getName().equals(innermost.className())) {
              sites.addAll(wiring.methods.getOrDefault(innermost.method(), Set.of()));
            }
          });
    }
    return sites;
  }

  private static void wire(Set<Site> sites) throws UnmodifiableClassException {
    Map<String, List<Site>> byClass =
        sites.stream()
            .filter(site -> Computation.mayEndIn(site.className()))
            .collect(Collectors.groupingBy(Site::className));
    Set<Class<?>> changed = new HashSet<>();
    for (Class<?> type : instrumentation.getAllLoadedClasses()) {
      for (Site site : byClass.getOrDefault(type.getName(), List.of())) {
        if (instrumentation.isModifiableClass(type) && wiringOf(type).add(site.method())) {
          changed.add(type);
        }
      }
    }
    if (!changed.isEmpty()) {
      rewrite(List.copyOf(changed));
    }
  }

  /** The JVM hands over each class as it was first loaded, so all its wiring is applied anew. */
  private static void rewrite(List<Class<?>> types) throws UnmodifiableClassException {
    ClassFileTransformer transformer =
        new ClassFileTransformer() {
          @Override
          public byte[] transform(
              ClassLoader loader, String name, Class<?> type, ProtectionDomain in, byte[] bytes) {
            return type == null ? null : wiringOf(type).applyTo(bytes);
          }
        };
    // While one is registered, every class that is loaded passes through it.
    instrumentation.addTransformer(transformer, true);
    try {
      instrumentation.retransformClasses(types.toArray(Class<?>[]::new));
    } finally {
      instrumentation.removeTransformer(transformer);
    }
  }

  private static Wiring wiringOf(Class<?> type) {
    return WIRINGS.computeIfAbsent(type, unused -> new Wiring());
  }

  private static void pass() {
    OverBudget reason = DOOMED.get(Thread.currentThread());
    if (reason != null
        && StackWalker.getInstance().walk(frames -> frames.noneMatch(Computation::servesOthers))) {
      throw reason;
    }
  }

  private static void set(String field, Object value) {
    try {
      tripwire.getField(field).set(null, value);
    } catch (ReflectiveOperationException failure) {
      throw new IllegalStateException(failure);
    }
  }
}
