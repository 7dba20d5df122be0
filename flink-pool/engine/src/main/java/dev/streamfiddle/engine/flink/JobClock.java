package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.Handles;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Delayed;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.operators.ProcessingTimeService.ProcessingTimeCallback;
import org.apache.flink.runtime.state.KeyedStateBackend;
import org.apache.flink.runtime.state.ttl.TtlTimeProvider;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperatorStateHandler;
import org.apache.flink.streaming.api.operators.async.queue.StreamElementQueue;
import org.apache.flink.streaming.runtime.tasks.TimerService;
import org.apache.flink.util.clock.Clock;
import org.apache.flink.util.function.ThrowingConsumer;

/** A job's own processing time, which stands still until it is moved. */
public final class JobClock extends Clock implements AutoCloseable {
  /** A tick that follows another, with nothing in between, finds nothing to do. */
  private static final int TICKS_BEFORE_SKIPPING = 2;

  private final String handle = Handles.add(this);
  private final List<Alarm> alarms = new ArrayList<>();
  private volatile long now;
  private volatile LongConsumer onMove = time -> {};

  public JobClock(long start) {
    now = start;
  }

  /** Generated code calls this in the place of the wall clock. */
  public static long timeOf(String handle) {
    return Handles.get(handle, JobClock.class).now;
  }

  String handle() {
    return handle;
  }

  public long now() {
    return now;
  }

  /** Only before the job starts. */
  public void startAt(long time) {
    now = time;
  }

  public void onMove(LongConsumer listener) {
    onMove = listener;
  }

  @Override
  public long absoluteTimeMillis() {
    return now;
  }

  @Override
  public long relativeTimeMillis() {
    return now;
  }

  @Override
  public long relativeTimeNanos() {
    return TimeUnit.MILLISECONDS.toNanos(now);
  }

  /**
   * Takes over the time and the timers of an operator that has yet to open. One that talks to
   * another system, or waits for a call, keeps the wall clock for its timeouts.
   */
  void adopt(StreamOperator<?> operator, StreamNode node, TaskWatch task) {
    if (node.getInEdges().isEmpty()
        || node.getOutEdges().isEmpty()
        || Internals.find(operator, StreamElementQueue.class, "queue") != null) {
      return;
    }
    int id = node.getId();
    boolean keyed = node.getStateKeySerializer() != null;
    Object service = Internals.find(operator, Object.class, "processingTimeService");
    TimerService wall =
        service == null ? null : Internals.find(service, TimerService.class, "timerService");
    if (wall == null) {
      return;
    }
    Object own =
        Proxy.newProxyInstance(
            JobClock.class.getClassLoader(),
            new Class<?>[] {TimerService.class},
            (proxy, method, given) -> {
              try {
                return switch (method.getName()) {
                  case "getCurrentProcessingTime" -> now;
                  case "getClock" -> this;
                  case "registerTimer" ->
                      set(
                          new Alarm(
                              (Long) given[0],
                              (ProcessingTimeCallback) given[1],
                              id,
                              !keyed,
                              task));
                  default -> method.invoke(wall, given);
                };
              } catch (InvocationTargetException thrown) {
                throw thrown.getCause();
              }
            });
    Internals.write(service, "timerService", own);
  }

  /** Takes over the TTLs of an operator that has opened, and has yet to take a row. */
  void adoptState(StreamOperator<?> operator) throws ReflectiveOperationException {
    KeyedStateBackend<?> backend =
        Internals.read(operator, "stateHandler", StreamOperatorStateHandler.class)
            .getKeyedStateBackend();
    if (backend == null) {
      return;
    }
    TtlTimeProvider time = this::now;
    Internals.write(backend, "ttlTimeProvider", time);
    for (Object state : Internals.read(backend, "keyValueStatesByName", Map.class).values()) {
      if (Internals.find(state, TtlTimeProvider.class, "timeProvider") != null) {
        Internals.write(state, "timeProvider", time);
      }
    }
    RankCache cache = RankCache.of(operator);
    if (cache != null) {
      cache.expireBy(this::now);
    }
  }

  /**
   * Moves a quiet job's clock, and stops at each timer on the way. `drain` must let the timer's
   * task and all that it feeds come to rest.
   */
  public void advanceTo(long time, ThrowingConsumer<TaskWatch, Exception> drain) throws Exception {
    Map<Integer, Integer> ticks = new HashMap<>();
    for (Alarm alarm = takeNext(time, ticks); alarm != null; alarm = takeNext(time, ticks)) {
      if (alarm.ticks) {
        ticks.merge(alarm.operator, 1, Integer::sum);
      } else {
        ticks.clear();
      }
      try {
        // This only posts a mail, which the task reads before the question of the drain.
        alarm.callback.onProcessingTime(alarm.time);
      } catch (RejectedExecutionException ending) {
        // The drain waits for the task to leave.
      }
      drain.accept(alarm.task);
    }
    moveTo(time);
  }

  private void moveTo(long time) {
    if (time > now) {
      now = time;
      onMove.accept(time);
    }
  }

  private synchronized Alarm set(Alarm alarm) {
    alarms.removeIf(Alarm::isCancelled);
    alarms.add(alarm);
    return alarm;
  }

  /** An operator has one alarm at a time, for its earliest timer, so the list is short. */
  private synchronized Alarm takeNext(long limit, Map<Integer, Integer> ticks) {
    alarms.removeIf(Alarm::isCancelled);
    long nextNews =
        alarms.stream().filter(it -> !it.ticks).mapToLong(Alarm::due).reduce(limit, Math::min);
    Map<Alarm, Long> dues = new HashMap<>();
    for (Alarm alarm : alarms) {
      boolean skips = alarm.ticks && ticks.getOrDefault(alarm.operator, 0) >= TICKS_BEFORE_SKIPPING;
      dues.put(alarm, skips ? Math.max(alarm.due(), nextNews) : alarm.due());
    }
    Alarm next =
        alarms.stream()
            .filter(alarm -> dues.get(alarm) <= limit)
            .min(Comparator.<Alarm, Long>comparing(dues::get).thenComparing(it -> it.operator))
            .orElse(null);
    if (next != null) {
      alarms.remove(next);
      moveTo(dues.get(next));
    }
    return next;
  }

  @Override
  public synchronized void close() {
    Handles.remove(handle);
    alarms.clear();
  }

  /** One that `ticks` comes back for ever, as a mini-batch's does. */
  private final class Alarm extends CompletableFuture<Void> implements ScheduledFuture<Void> {
    private final long time;
    private final ProcessingTimeCallback callback;
    private final int operator;
    private final boolean ticks;
    private final TaskWatch task;

    Alarm(long time, ProcessingTimeCallback callback, int operator, boolean ticks, TaskWatch task) {
      this.time = time;
      this.callback = callback;
      this.operator = operator;
      this.ticks = ticks;
      this.task = task;
    }

    /** As on a cluster, a timer waits until no more rows can come at its own millisecond. */
    long due() {
      return ticks || time == Long.MAX_VALUE ? time : time + 1;
    }

    @Override
    public long getDelay(TimeUnit unit) {
      return unit.convert(due() - now, TimeUnit.MILLISECONDS);
    }

    @Override
    public int compareTo(Delayed other) {
      return Long.compare(getDelay(TimeUnit.MILLISECONDS), other.getDelay(TimeUnit.MILLISECONDS));
    }
  }
}
