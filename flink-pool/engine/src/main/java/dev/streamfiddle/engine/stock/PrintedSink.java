package dev.streamfiddle.engine.stock;

import dev.streamfiddle.engine.cells.RowPrinter;
import java.io.IOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.SinkV2Provider;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType;

/** Prints all that a job wrote as one line of JSON on standard output, when the job ends. */
record PrintedSink(RowType type) implements DynamicTableSink {
  @Override
  public ChangelogMode getChangelogMode(ChangelogMode requested) {
    return requested;
  }

  @Override
  public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
    return SinkV2Provider.of(sinkOf(type));
  }

  private static Sink<RowData> sinkOf(RowType type) {
    return context -> writer(type);
  }

  private static SinkWriter<RowData> writer(RowType type) {
    RowPrinter printer = new RowPrinter(type, ZoneOffset.UTC);
    List<Map<String, Object>> changes = new ArrayList<>();
    return new SinkWriter<>() {
      @Override
      public void write(RowData row, Context element) {
        changes.add(Map.of("kind", row.getRowKind().shortString(), "values", printer.display(row)));
      }

      @Override
      public void flush(boolean ended) throws IOException {
        if (ended) {
          System.out.println(new ObjectMapper().writeValueAsString(changes));
        }
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public DynamicTableSink copy() {
    return this;
  }

  @Override
  public String asSummaryString() {
    return "table-data";
  }
}
