package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;

/** One scan of a table in one job: the way by which the worker's events enter Flink, in order. */
public final class Feed {
  private final String handle = Handles.add(this);
  private final Deliveries deliveries = new Deliveries();
  private final WithheldWatermarks withheld = new WithheldWatermarks();
  private final String table;
  private final RowLayout layout;
  private final RowClock clock;
  private final ZoneId zone;
  private int operator;

  public record Row(String kind, List<String> values, String partition, Boolean withholds) {}

  public record Time(Long eventTime, Long watermark) {}

  public record Description(String id, String table, int operator, Long idleTimeoutMs) {}

  public enum SignalType {
    /** Creates the partitions, so that a quiet one holds time back from the start. */
    OPEN,
    WATERMARK,
    IDLE,
    /** Gives its partitions the last watermark, idle or not. */
    LAST_WATERMARK,
    /** Ends the source. */
    STOP
  }

  public record Signal(SignalType type, List<String> partitions, Long watermark) {}

  Feed(String table, RowLayout layout, RowClock clock, ZoneId zone) {
    this.table = table;
    this.layout = layout;
    this.clock = clock;
    this.zone = zone;
  }

  void placeAt(int operatorId) {
    operator = operatorId;
  }

  public Description describe() {
    return new Description(handle, table, operator, clock.idleTimeoutMs);
  }

  public RowType type() {
    return layout.type();
  }

  public Deliveries deliveries() {
    return deliveries;
  }

  public List<Time> times(List<Row> rows) throws Exception {
    return timesOf(read(rows));
  }

  /** Returns once the source has emitted the rows. A bad cell refuses them all. */
  public List<Time> push(List<Row> rows) throws Exception {
    List<Emission> emissions = read(rows);
    deliveries.deliver(new Deliveries.Batch(withheld.pass(rows, emissions), false));
    return timesOf(emissions);
  }

  public void signal(Signal signal) throws Exception {
    if (signal.type() == SignalType.STOP) {
      deliveries.deliver(new Deliveries.Batch(List.of(), true));
      return;
    }
    boolean last = signal.type() == SignalType.LAST_WATERMARK;
    boolean idle = signal.type() == SignalType.IDLE;
    Long watermark = last ? Long.valueOf(Long.MAX_VALUE) : signal.watermark();
    List<Emission> emissions =
        signal.partitions().stream()
            .map(name -> new Emission(name, null, null, watermark, idle))
            .toList();
    deliveries.deliver(new Deliveries.Batch(emissions, false));
  }

  /** One thread at a time, because the generated code behind the clock keeps fields. */
  private synchronized List<Emission> read(List<Row> rows) throws Exception {
    List<Emission> emissions = new ArrayList<>();
    for (Row row : rows) {
      RowData data = layout.read(row, zone);
      Time time = clock.read(data);
      emissions.add(new Emission(row.partition(), data, time.eventTime(), time.watermark(), false));
    }
    return emissions;
  }

  private static List<Time> timesOf(List<Emission> emissions) {
    return emissions.stream()
        .map(emission -> new Time(emission.eventTime(), emission.watermark()))
        .toList();
  }

  public void close() {
    deliveries.stop();
    Handles.remove(handle);
  }
}
