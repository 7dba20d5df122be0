package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.flink.GeneratedWatermarks;
import dev.streamfiddle.engine.flink.version.Tables;
import java.time.ZoneId;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.generated.WatermarkGenerator;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.util.function.FunctionWithException;

/** Works out a row's event time and watermark with the code that Flink generated for the table. */
final class RowClock {
  private final FunctionWithException<RowData, Long, Exception> eventTime;
  private final FunctionWithException<RowData, Long, Exception> watermark;
  final Long idleTimeoutMs;

  private RowClock(
      FunctionWithException<RowData, Long, Exception> eventTime,
      FunctionWithException<RowData, Long, Exception> watermark,
      Long idleTimeoutMs) {
    this.eventTime = eventTime;
    this.watermark = watermark;
    this.idleTimeoutMs = idleTimeoutMs;
  }

  static RowClock none() {
    return new RowClock(row -> null, row -> null, null);
  }

  /** For SOURCE_WATERMARK(), where the connector chooses: the watermark follows the time column. */
  static RowClock following(RowType type, String column) {
    int position = type.getFieldIndex(column);
    if (position < 0) {
      throw new ValidationException(
          "SOURCE_WATERMARK() needs a physical or metadata column here, but "
              + column
              + " is computed.");
    }
    FunctionWithException<RowData, Long, Exception> time =
        row -> row.isNullAt(position) ? null : row.getTimestamp(position, 3).getMillisecond();
    return new RowClock(time, time, null);
  }

  /**
   * Unwraps the planner's strategy. Its idle timeout follows the wall clock inside the task, where
   * no trace could record it, so the worker keeps that time and sends idleness as an event.
   */
  static RowClock of(
      WatermarkStrategy<RowData> strategy, ResolvedSchema schema, RowType type, ZoneId zone) {
    GeneratedWatermarks watermarks = GeneratedWatermarks.of(strategy);
    WatermarkGenerator generated = watermarks.code();
    return new RowClock(
        Tables.eventTime(generated, schema, type, zone),
        generated::currentWatermark,
        watermarks.idleTimeoutMs());
  }

  Feed.Time read(RowData row) throws Exception {
    return new Feed.Time(eventTime.apply(row), watermark.apply(row));
  }
}
