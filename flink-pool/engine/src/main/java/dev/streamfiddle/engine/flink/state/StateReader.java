package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.Internals;
import dev.streamfiddle.engine.flink.PendingTimers;
import java.time.ZoneId;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorStateHandler;

/**
 * Reads what one running operator holds. It watches the operator's writes and decodes only what
 * they touched. It makes no call on Flink's state, so it flushes, refreshes and cleans up nothing.
 */
public final class StateReader {
  private final Watch watch;
  private KeyedStates keyed;

  /** Call it on the task's thread, when the operator has opened and before it takes a row. */
  public StateReader(
      StreamOperator<?> operator,
      StatePlan plan,
      ZoneId zone,
      LongSupplier clock,
      BooleanSupplier wanted) {
    watch = new Watch(plan.facts.id, clock, wanted);
    watch.attempt(() -> follow(operator, plan, new Texts(plan, zone)));
  }

  private void follow(StreamOperator<?> operator, StatePlan plan, Texts texts) {
    KeyedStateBackend<?> backend =
        Internals.read(operator, "stateHandler", StreamOperatorStateHandler.class)
            .getKeyedStateBackend();
    if (backend != null) {
      keyed = new KeyedStates(watch, plan, texts, (HeapKeyedStateBackend<?>) backend);
      keyed.followNewStates();
    }
    watch.attempt(() -> new Buffers(watch, plan, texts).follow(operator));
    WatchedTimers.install(PendingTimers.servicesOf(operator), watch, texts);
  }

  /** Whether something has been written or has expired since the last read. Any thread may ask. */
  public boolean hasNews() {
    return watch.hasNews();
  }

  /** What has changed, or null. Call it on the task's thread, or when the task has ended. */
  public StateChange read() {
    if (keyed != null) {
      keyed.followNewStates();
    }
    watch.catchUp();
    return watch.ledger.collect();
  }
}
