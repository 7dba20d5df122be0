package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import java.time.ZoneId;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.core.io.InputStatus;
import org.apache.flink.table.data.RowData;

/** One scan of a table in one job: the queue by which the worker's events enter Flink, in order. */
public final class Feed {
  private final String handle = Handles.add(this);
  private final Queue<Delivery> deliveries = new ArrayDeque<>();
  private final String table;
  private final RowLayout layout;
  private final RowClock clock;
  private final ZoneId zone;
  private CompletableFuture<Void> available = new CompletableFuture<>();
  private int operator;
  private boolean stopped;

  public record Row(String kind, List<String> values, String partition) {}

  public record Time(Long eventTime, Long watermark) {}

  public record Description(String id, String table, int operator, Long idleTimeoutMs) {}

  public enum SignalType {
    /** Creates the partitions, so that a quiet one holds time back from the start. */
    OPEN,
    WATERMARK,
    IDLE,
    END
  }

  public record Signal(SignalType type, List<String> partitions, Long watermark) {}

  /** Runs on the task's thread; returns whether the input has ended. */
  private record Delivery(Predicate<ReaderOutput<RowData>> emit, CompletableFuture<Void> emitted) {}

  Feed(String table, RowLayout layout, RowClock clock, ZoneId zone) {
    this.table = table;
    this.layout = layout;
    this.clock = clock;
    this.zone = zone;
  }

  String handle() {
    return handle;
  }

  void placeAt(int operatorId) {
    operator = operatorId;
  }

  public Description describe() {
    return new Description(handle, table, operator, clock.idleTimeoutMs);
  }

  public List<Time> times(List<Row> rows) throws Exception {
    return timesOf(read(rows));
  }

  /** Returns once the source has emitted the rows. A bad cell refuses them all. */
  public List<Time> push(List<Row> rows) throws Exception {
    List<RowData> data = read(rows);
    List<Time> times = timesOf(data);
    deliver(
        output -> {
          for (int i = 0; i < data.size(); i++) {
            SourceOutput<RowData> partition = output.createOutputForSplit(rows.get(i).partition());
            Time time = times.get(i);
            partition.markActive();
            partition.collect(
                data.get(i), Objects.requireNonNullElse(time.eventTime(), Long.MIN_VALUE));
            if (time.watermark() != null) {
              partition.emitWatermark(new Watermark(time.watermark()));
            }
          }
          return false;
        });
    return times;
  }

  public void signal(Signal signal) throws Exception {
    deliver(
        output -> {
          for (String name : signal.partitions()) {
            SourceOutput<RowData> partition = output.createOutputForSplit(name);
            if (signal.type() == SignalType.WATERMARK) {
              partition.emitWatermark(new Watermark(signal.watermark()));
            } else if (signal.type() == SignalType.IDLE) {
              partition.markIdle();
            }
          }
          return signal.type() == SignalType.END;
        });
  }

  private List<RowData> read(List<Row> rows) {
    return rows.stream().<RowData>map(row -> layout.read(row, zone)).toList();
  }

  private List<Time> timesOf(List<RowData> rows) throws Exception {
    List<Time> times = new ArrayList<>();
    synchronized (clock) {
      for (RowData row : rows) {
        times.add(clock.read(row));
      }
    }
    return times;
  }

  private void deliver(Predicate<ReaderOutput<RowData>> emit) throws Exception {
    Delivery delivery = new Delivery(emit, new CompletableFuture<>());
    CompletableFuture<Void> waiting;
    synchronized (this) {
      if (stopped) {
        return;
      }
      deliveries.add(delivery);
      waiting = available;
    }
    waiting.complete(null);
    delivery.emitted().get();
  }

  InputStatus poll(ReaderOutput<RowData> output) {
    Delivery delivery;
    synchronized (this) {
      delivery = deliveries.peek();
      if (delivery == null) {
        available = available.isDone() ? new CompletableFuture<>() : available;
        return InputStatus.NOTHING_AVAILABLE;
      }
    }
    // If this throws, the job fails and the delivery waits for that, so the failure is told first.
    boolean ended = delivery.emit().test(output);
    synchronized (this) {
      deliveries.remove(delivery);
    }
    delivery.emitted().complete(null);
    return ended ? InputStatus.END_OF_INPUT : InputStatus.MORE_AVAILABLE;
  }

  synchronized CompletableFuture<Void> available() {
    return deliveries.isEmpty() ? available : CompletableFuture.completedFuture(null);
  }

  /** The job has ended, so nobody should wait for it to take more. */
  public synchronized void stop() {
    stopped = true;
    deliveries.forEach(delivery -> delivery.emitted().complete(null));
    deliveries.clear();
  }

  public void close() {
    stop();
    Handles.remove(handle);
  }
}
