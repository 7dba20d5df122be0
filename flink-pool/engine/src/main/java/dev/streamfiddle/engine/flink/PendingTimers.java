package dev.streamfiddle.engine.flink;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.flink.runtime.state.InternalPriorityQueue;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerServiceImpl;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.table.runtime.operators.aggregate.window.LocalSlicingWindowAggOperator;
import org.apache.flink.table.runtime.util.TimeWindowUtil;

/** Reads what running operators are waiting for. */
public final class PendingTimers {
  private PendingTimers() {}

  /** The operator's earliest event-time timer; null if it has none. */
  static Long earliest(StreamOperator<?> operator) {
    if (operator instanceof LocalSlicingWindowAggOperator) {
      return bufferedDue(operator, Internals.read(operator, "currentWatermark", Long.class));
    }
    Object processor = Internals.find(operator, Object.class, "windowProcessor");
    Long earliest = null;
    for (InternalTimerServiceImpl<?, ?> service : servicesOf(operator)) {
      if (Internals.read(service, "eventTimeTimersQueue", InternalPriorityQueue.class).peek()
          instanceof InternalTimer<?, ?> timer) {
        earliest = earlier(earliest, timer.getTimestamp());
      }
      earliest = earlier(earliest, bufferedDue(processor, service.currentWatermark()));
    }
    return earliest;
  }

  public static List<InternalTimerServiceImpl<?, ?>> servicesOf(StreamOperator<?> operator) {
    Object manager = Internals.find(operator, Object.class, "timeServiceManager");
    if (manager == null) {
      return List.of();
    }
    List<InternalTimerServiceImpl<?, ?>> found = new ArrayList<>();
    Map<?, ?> services = Internals.read(manager, "timerServices", Map.class);
    for (Object service : services.values()) {
      if (service instanceof InternalTimerServiceImpl<?, ?> timers) {
        found.add(timers);
      }
    }
    return found;
  }

  /** A window's rows wait in a buffer, and get their timer only when that is flushed. */
  private static Long bufferedDue(Object owner, long watermark) {
    Object buffer = owner == null ? null : Internals.find(owner, Object.class, "windowBuffer");
    if (buffer == null
        || Boolean.FALSE.equals(Internals.find(owner, Boolean.class, "isEventTime"))) {
      return null;
    }
    // In a recorded job, a watcher stands in its place.
    buffer = Objects.requireNonNullElse(Internals.find(buffer, Object.class, "buffer"), buffer);
    long end = Internals.read(buffer, "minSliceEnd", Long.class);
    if (end == Long.MAX_VALUE) {
      return null;
    }
    ZoneId zone = Internals.read(buffer, "shiftTimeZone", ZoneId.class);
    long due = TimeWindowUtil.toEpochMillsForTimer(end - 1, zone);
    return due > watermark ? due : null;
  }

  private static Long earlier(Long first, Long second) {
    return first == null || second != null && second < first ? second : first;
  }
}
