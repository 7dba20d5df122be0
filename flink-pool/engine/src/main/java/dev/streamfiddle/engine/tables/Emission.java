package dev.streamfiddle.engine.tables;

import java.util.Objects;
import org.apache.flink.api.common.eventtime.Watermark;
import org.apache.flink.api.connector.source.ReaderOutput;
import org.apache.flink.api.connector.source.SourceOutput;
import org.apache.flink.table.data.RowData;

/** What a source does for one event of one partition. Any part may be absent. */
public record Emission(
    String partition, RowData row, Long eventTime, Long watermark, boolean idle) {
  void applyTo(ReaderOutput<RowData> output) {
    SourceOutput<RowData> split = output.createOutputForSplit(partition);
    if (row != null) {
      split.markActive();
      split.collect(row, Objects.requireNonNullElse(eventTime, Long.MIN_VALUE));
    }
    if (watermark != null) {
      split.emitWatermark(new Watermark(watermark));
    }
    if (idle) {
      split.markIdle();
    }
  }
}
