package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.cells.Columns;
import dev.streamfiddle.engine.cells.RowPrinter;
import dev.streamfiddle.engine.flink.JobClock;
import dev.streamfiddle.engine.link.WorkerLink;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;
import org.apache.flink.streaming.api.functions.sink.legacy.SinkFunction;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;

/**
 * The end of a job: it pushes rows to the worker as text, in batches that grow while the pipe is
 * busy.
 */
public final class Capture {
  /** This much holds the job back until the worker has read it. */
  private static final int MAX_UNSENT_CHARACTERS = 256 * 1024;

  private static final int CHARACTERS_PER_ROW = 24;

  /** An empty or NULL cell costs the worker as much to read as a short one. */
  private static final int CHARACTERS_PER_CELL = 5;

  private final String handle = Handles.add(this);
  private final RowType type;
  private final ZoneId zone;
  private final Target target;
  private int operator;
  private RowPrinter printer;
  private boolean needsExact;
  private WorkerLink link;
  private String job;
  private JobClock clock;
  private int maxRowCharacters;
  private Batch batch = new Batch();
  private long unsentCharacters;

  private static final class Batch {
    final List<Row> rows = new ArrayList<>();
    long characters;
  }

  /** The table that an INSERT writes, and whether the query can update rows that it wrote. */
  public record Target(
      String table, boolean updating, boolean overwrite, List<String> partitionKeys) {}

  public record Description(String id, int operator, List<Columns.Column> columns, Target target) {}

  /**
   * `exact` is given where the display text cannot be read back; a row too large to send has no
   * values. A table's row has the time of the job's own clock, if it has one.
   */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record Row(String kind, List<String> values, List<String> exact, Long writtenAt) {}

  record Rows(String job, String capture, List<Row> rows) {}

  Capture(RowType type, ZoneId zone, Target target) {
    this.type = type;
    this.zone = zone;
    this.target = target;
  }

  public static Capture ofQuery(RowType type, ZoneId zone, int operator) {
    Capture capture = new Capture(type, zone, null);
    capture.placeAt(operator);
    return capture;
  }

  void placeAt(int operatorId) {
    operator = operatorId;
  }

  public Description describe() {
    return new Description(handle, operator, Columns.of(type), target);
  }

  public synchronized void connect(
      WorkerLink workerLink, String jobId, int maxCharacters, JobClock ownClock) {
    clock = target == null ? null : ownClock;
    link = workerLink;
    job = jobId;
    maxRowCharacters = maxCharacters;
  }

  public Writer sinkFunction() {
    return new Writer(handle);
  }

  public RowType type() {
    return type;
  }

  /** Called by one thread only. Blocks while the worker is behind. */
  public void take(RowData row) throws InterruptedException {
    if (printer == null) {
      printer = new RowPrinter(type, zone);
      needsExact = target != null && printer.displayIsLossy();
    }
    List<String> values = printer.display(row);
    add(
        new Row(
            row.getRowKind().shortString(),
            values,
            needsExact ? printer.exact(row, values) : null,
            clock == null ? null : clock.now()));
  }

  private synchronized void add(Row row) throws InterruptedException {
    while (unsentCharacters >= MAX_UNSENT_CHARACTERS) {
      wait();
    }
    long characters = CHARACTERS_PER_ROW;
    for (String value : row.values()) {
      characters += value == null ? 0 : value.length();
    }
    Batch growing = batch;
    growing.rows.add(characters > maxRowCharacters ? new Row(row.kind(), null, null, null) : row);
    long cost = characters + (long) CHARACTERS_PER_CELL * row.values().size();
    growing.characters += cost;
    unsentCharacters += cost;
    if (growing.rows.size() == 1) {
      link.announceLazily("rows", () -> send(growing));
    }
  }

  /** Later rows follow whatever is announced next. */
  public synchronized void endBatch() {
    if (!batch.rows.isEmpty()) {
      batch = new Batch();
    }
  }

  private synchronized Rows send(Batch sent) {
    if (sent == batch) {
      endBatch();
    }
    unsentCharacters -= sent.characters;
    notifyAll();
    return new Rows(job, handle, sent.rows);
  }

  public void close() {
    Handles.remove(handle);
  }

  /** The part that travels to the task. Unlike a Sink V2, it is one operator with a known id. */
  @SuppressWarnings("deprecation")
  public static final class Writer implements SinkFunction<RowData> {
    private final String handle;
    private transient Capture capture;

    Writer(String handle) {
      this.handle = handle;
    }

    @Override
    public void invoke(RowData row, Context context) throws InterruptedException {
      capture = capture == null ? Handles.get(handle, Capture.class) : capture;
      capture.take(row);
    }
  }
}
