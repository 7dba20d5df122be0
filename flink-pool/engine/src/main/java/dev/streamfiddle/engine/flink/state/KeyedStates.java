package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.Internals;
import dev.streamfiddle.engine.flink.state.KeyedState.Scope;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.table.runtime.operators.window.TimeWindow;

/** All of one operator's keyed states, some of which say how the others are to be read. */
final class KeyedStates {
  private static final String SESSIONS = "session-window-mapping";

  private final Watch watch;
  private final StatePlan plan;
  private final Texts texts;
  private final Decoders decoders;
  private final Map<String, Object> heapStates;
  private final Map<String, Object> usedStates;
  private final Map<String, KeyedState> followed = new LinkedHashMap<>();
  private final Set<String> seen = new HashSet<>();

  /** A session's state stays under the window that began it, while the session grows. */
  private final Map<Scope, Object> sessions = new HashMap<>();

  /** These name their session by its start, so that they are not recorded anew as its end moves. */
  private final Set<String> bySessionStart = new HashSet<>();

  /** An OVER or a temporal join has no stamps for its TTL, but a timer for each key. */
  private final Map<Object, Long> cleanups = new HashMap<>();

  @SuppressWarnings("unchecked")
  KeyedStates(Watch watch, StatePlan plan, Texts texts, HeapKeyedStateBackend<?> backend) {
    this.watch = watch;
    this.plan = plan;
    this.texts = texts;
    decoders = new Decoders(plan, texts, this::peek);
    heapStates = Internals.read(backend, "createdKVStates", Map.class);
    usedStates = Internals.read(backend, "keyValueStatesByName", Map.class);
  }

  /** Most states are made when the operator opens, but a trigger's only with its first row. */
  void followNewStates() {
    if (seen.size() == heapStates.size()) {
      return;
    }
    heapStates.keySet().stream()
        .sorted(Comparator.comparing(Decoders::rank).thenComparing(name -> name))
        .filter(seen::add)
        .forEach(name -> watch.attempt(() -> follow(name)));
  }

  private void follow(String name) {
    Function<Scope, KeyedState.Reader> readers;
    if (name.equals(SESSIONS)) {
      readers = sessionReaders();
    } else if (name.equals("cleanup-timestamp")
        || plan.aggregates != null && name.endsWith("CleanupTime")) {
      readers = scope -> (mapKey, time) -> noteCleanup(scope, (Long) time);
    } else if (name.equals(PartialMatches.NODES)) {
      readers = scope -> (mapKey, node) -> {};
    } else {
      Decoder decoder = decoders.of(name, heapStates.get(name));
      if (decoder == null) {
        return;
      }
      if (heapStates.containsKey(SESSIONS) && decoder.section().role().equals("values")) {
        bySessionStart.add(name);
        readers = readersBySessionStart(decoder);
      } else {
        readers = readersOf(new Shelf(watch, decoder, ttlOf(name)), decoder);
      }
    }
    followed.put(name, new KeyedState(watch, heapStates.get(name), readers));
  }

  private Function<Scope, KeyedState.Reader> readersOf(Shelf shelf, Decoder decoder) {
    int side = decoder.section().side() == null ? 0 : decoder.section().side();
    return scope -> {
      Shelf.Spot spot = shelf.new Spot();
      List<String> key = texts.key(side, scope.key());
      return (mapKey, value) -> {
        Object window = sessions.getOrDefault(scope, scope.namespace());
        List<String> bounds = plan.listsSessions() ? null : texts.window(window, true);
        spot.read(
            new Shelf.Address(scope.key(), key, bounds, cleanups.get(scope.key())), mapKey, value);
      };
    };
  }

  private Function<Scope, KeyedState.Reader> readersBySessionStart(Decoder decoder) {
    Shelf shelf = new Shelf(watch, decoder.withKey(new Column("window_start", "TIMESTAMP(3)")), 0);
    return scope -> {
      Shelf.Spot spot = shelf.new Spot();
      return (mapKey, value) -> {
        List<String> key = texts.key(0, scope.key());
        key.add(texts.window(sessions.getOrDefault(scope, scope.namespace()), true).get(0));
        spot.read(new Shelf.Address(scope.key(), key, null, null), mapKey, value);
      };
    };
  }

  /** Each row that a session holds would otherwise be recorded anew whenever the session grows. */
  private Function<Scope, KeyedState.Reader> sessionReaders() {
    if (plan.listsSessions()) {
      Shelf shelf = new Shelf(watch, decoders.sessions(), 0);
      return scope -> {
        Shelf.Spot spot = shelf.new Spot();
        List<String> key = texts.key(0, scope.key());
        return (session, origin) ->
            spot.read(
                new Shelf.Address(scope.key(), key, texts.window(session, true), null),
                null,
                origin);
      };
    }
    return scope ->
        new KeyedState.Reader() {
          private Scope stored;

          @Override
          public void read(Object session, Object origin) {
            if (origin == null) {
              // The session that it has grown into may be read next.
              Scope left = stored;
              watch.markStale(() -> sessions.remove(left, session));
              return;
            }
            stored = new Scope(scope.key(), origin);
            boolean sameStart =
                sessions.put(stored, session) instanceof TimeWindow before
                    && before.getStart() == ((TimeWindow) session).getStart();
            followed.forEach(
                (name, state) -> {
                  if (!sameStart || !bySessionStart.contains(name)) {
                    state.readAgain(stored);
                  }
                });
          }
        };
  }

  private void noteCleanup(Scope scope, Long time) {
    // A timer fires once its time has passed.
    Long at = time == null ? null : time + 1;
    Long before = at == null ? cleanups.remove(scope.key()) : cleanups.put(scope.key(), at);
    if (!Objects.equals(at, before)) {
      followed.values().forEach(state -> state.readAgain(scope));
    }
  }

  private long ttlOf(String name) {
    return Objects.requireNonNullElse(Internals.find(usedStates.get(name), Long.class, "ttl"), 0L);
  }

  private Object peek(String name, Object key) {
    return followed.get(name).peek(new Scope(key, VoidNamespace.INSTANCE));
  }
}
