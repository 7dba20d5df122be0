package dev.streamfiddle.engine.tables;

import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.SinkV2Provider;
import org.apache.flink.table.connector.sink.abilities.SupportsWritingMetadata;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/** Kafka's real sink, with each row shown to the worker on its way there. */
final class TopicTableSink implements DynamicTableSink, SupportsWritingMetadata {
  private final String table;
  private final DynamicTableSink kafka;
  private final Connections connections;
  private DataType consumed;
  private boolean updating;

  TopicTableSink(String table, DynamicTableSink kafka, DataType consumed, Connections connections) {
    this.table = table;
    this.kafka = kafka;
    this.consumed = consumed;
    this.connections = connections;
  }

  @Override
  public ChangelogMode getChangelogMode(ChangelogMode requested) {
    updating = !requested.containsOnly(RowKind.INSERT);
    return kafka.getChangelogMode(requested);
  }

  @Override
  public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
    // Only its buffering options, which the worker never passes on, make it another provider.
    Sink<RowData> topic = ((SinkV2Provider) kafka.getSinkRuntimeProvider(context)).createSink();
    return new DataStreamSinkProvider() {
      @Override
      public DataStreamSink<?> consumeDataStream(
          ProviderContext provider, DataStream<RowData> rows) {
        Capture capture =
            new Capture(
                (RowType) consumed.getLogicalType(),
                connections.zone(),
                new Capture.Target(table, updating, false, List.of()));
        connections.add(capture);
        DataStream<RowData> shown = rows.filter(new Show(capture.sinkFunction())).name("Result");
        capture.placeAt(shown.getId());
        return shown.sinkTo(topic).name(table);
      }
    };
  }

  private record Show(Capture.Writer writer) implements FilterFunction<RowData> {
    @Override
    public boolean filter(RowData row) throws InterruptedException {
      writer.invoke(row, null);
      return true;
    }
  }

  @Override
  public Map<String, DataType> listWritableMetadata() {
    return ((SupportsWritingMetadata) kafka).listWritableMetadata();
  }

  @Override
  public void applyWritableMetadata(List<String> keys, DataType withMetadata) {
    ((SupportsWritingMetadata) kafka).applyWritableMetadata(keys, withMetadata);
    consumed = withMetadata;
  }

  @Override
  public DynamicTableSink copy() {
    TopicTableSink copy = new TopicTableSink(table, kafka.copy(), consumed, connections);
    copy.updating = updating;
    return copy;
  }

  @Override
  public String asSummaryString() {
    return table;
  }
}
