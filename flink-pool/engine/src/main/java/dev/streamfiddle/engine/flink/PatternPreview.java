package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.flink.Witness.Take;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.flink.api.common.state.KeyedStateStore;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.StateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.cep.nfa.NFA;
import org.apache.flink.cep.nfa.NFAState;
import org.apache.flink.cep.nfa.aftermatch.AfterMatchSkipStrategy;
import org.apache.flink.cep.nfa.sharedbuffer.SharedBuffer;
import org.apache.flink.cep.nfa.sharedbuffer.SharedBufferAccessor;
import org.apache.flink.cep.time.TimerService;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.table.data.RowData;

/**
 * A pattern looks at a row only once the watermark has reached it. This gives each row at once to
 * the operator's own automaton, with state apart from the operator's, to learn which watermark is
 * sure to release a match.
 */
final class PatternPreview {
  /** A row that is out of order means starting its key again, which is worth it only so far. */
  private static final int MOST_ROWS_TO_REPLAY = 100;

  private final AbstractStreamOperator<?> operator;
  private final NFA<RowData> nfa;
  private final AfterMatchSkipStrategy skipping;
  private final TimerService clock;
  private final InternalTimerService<?> timers;
  private final Comparator<Take> order;
  private final SharedBuffer<RowData> buffer;
  private final Map<Object, Key> keys = new HashMap<>();
  private Key current;

  private static final class Key {
    final List<Take> rows = new ArrayList<>();
    final Map<String, Map<Object, Object>> states = new HashMap<>();
    final List<Long> completions = new ArrayList<>();
    NFAState automaton;
    boolean unknown;
  }

  @SuppressWarnings("unchecked")
  PatternPreview(AbstractStreamOperator<?> operator) {
    this.operator = operator;
    nfa = Internals.read(operator, "nfa", NFA.class);
    skipping = Internals.read(operator, "afterMatchSkipStrategy", AfterMatchSkipStrategy.class);
    clock = Internals.read(operator, "cepTimerService", TimerService.class);
    timers = Internals.read(operator, "timerService", InternalTimerService.class);
    Comparator<RowData> ties = Internals.read(operator, "comparator", Comparator.class);
    Comparator<Take> byTime = Comparator.comparingLong(Take::timestamp);
    order = ties == null ? byTime : byTime.thenComparing(Take::row, ties);
    KeyedStateStore store =
        proxy(
            KeyedStateStore.class,
            (self, method, arguments) ->
                mapState(((StateDescriptor<?, ?>) arguments[0]).getName()));
    buffer =
        new SharedBuffer<RowData>(
            store, Internals.read(operator, "inputSerializer", TypeSerializer.class));
    buffer.releaseCacheStatisticsTimer();
  }

  /** Tells the key's completions beyond the watermark if they have changed; null once unknown. */
  void add(Take take, Consumer<List<Long>> onChange) {
    current = keys.computeIfAbsent(operator.getCurrentKey(), key -> new Key());
    if (current.unknown) {
      return;
    }
    List<Long> before = pending();
    List<Take> rows = current.rows;
    boolean follows = !rows.isEmpty() && order.compare(rows.get(rows.size() - 1), take) <= 0;
    rows.add(take);
    try {
      if (follows) {
        process(take);
      } else if (rows.size() <= MOST_ROWS_TO_REPLAY) {
        replay();
      } else {
        current.unknown = true;
      }
    } catch (Exception flinkWillMeetItToo) {
      current.unknown = true;
    }
    if (current.unknown) {
      current.states.clear();
      onChange.accept(null);
    } else if (!pending().equals(before)) {
      onChange.accept(pending());
    }
  }

  private List<Long> pending() {
    current.completions.removeIf(time -> time <= timers.currentWatermark());
    return List.copyOf(current.completions);
  }

  private void replay() throws Exception {
    current.rows.sort(order);
    current.states.clear();
    current.completions.clear();
    current.automaton = nfa.createInitialNFAState();
    for (Take row : current.rows) {
      process(row);
    }
  }

  private void process(Take take) throws Exception {
    long time = take.timestamp();
    try (SharedBufferAccessor<RowData> accessor = buffer.getAccessor()) {
      boolean freed = !nfa.advanceTime(accessor, current.automaton, time, skipping).f0.isEmpty();
      boolean matched =
          !nfa.process(accessor, current.automaton, take.row(), time, skipping, clock).isEmpty();
      if ((freed || matched) && !current.completions.contains(time)) {
        current.completions.add(time);
      }
    }
  }

  /** As Flink's state does, it shows the entries of the current key. */
  private MapState<?, ?> mapState(String name) {
    return proxy(
        MapState.class,
        (self, method, arguments) -> {
          Map<Object, Object> map = current.states.computeIfAbsent(name, unused -> new HashMap<>());
          switch (method.getName()) {
            case "put" -> map.put(arguments[0], arguments[1]);
            case "putAll" -> map.putAll((Map<?, ?>) arguments[0]);
            case "remove" -> map.remove(arguments[0]);
            case "clear" -> map.clear();
            default -> {
              return read(map, method.getName(), arguments);
            }
          }
          return null;
        });
  }

  private static Object read(Map<Object, Object> map, String method, Object[] arguments) {
    return switch (method) {
      case "get" -> map.get(arguments[0]);
      case "keys" -> map.keySet();
      case "isEmpty" -> map.isEmpty();
      default -> throw new UnsupportedOperationException(method);
    };
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
