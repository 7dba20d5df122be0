package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.connectors.SinkRules;
import dev.streamfiddle.engine.flink.ValuesBranches;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.DataStreamSink;
import org.apache.flink.streaming.api.functions.sink.legacy.SinkFunction;
import org.apache.flink.streaming.api.operators.StreamSink;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.TableDistribution;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.sink.DataStreamSinkProvider;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.abilities.SupportsBucketing;
import org.apache.flink.table.connector.sink.abilities.SupportsOverwrite;
import org.apache.flink.table.connector.sink.abilities.SupportsPartitioning;
import org.apache.flink.table.connector.sink.abilities.SupportsWritingMetadata;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.types.RowKind;

/** The sink of every table: what is written goes to the worker, which shows it and may keep it. */
final class CaptureTableSink
    implements DynamicTableSink,
        SupportsWritingMetadata,
        SupportsPartitioning,
        SupportsOverwrite,
        SupportsBucketing {
  private final String table;
  private final ResolvedCatalogTable definition;
  private final SinkRules rules;
  private final Connections connections;
  private List<String> metadataKeys = List.of();
  private boolean updating;
  private boolean overwrite;

  CaptureTableSink(
      String table, ResolvedCatalogTable definition, SinkRules rules, Connections connections) {
    this.table = table;
    this.definition = definition;
    this.rules = rules;
    this.connections = connections;
  }

  @Override
  public ChangelogMode getChangelogMode(ChangelogMode requested) {
    updating = !requested.containsOnly(RowKind.INSERT);
    return rules.accepts(requested);
  }

  @Override
  public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
    return new DataStreamSinkProvider() {
      @Override
      public DataStreamSink<?> consumeDataStream(
          ProviderContext provider, DataStream<RowData> rows) {
        List<Transformation<RowData>> branches =
            ValuesBranches.of(rows.getTransformation(), connections.planning());
        if (branches.size() == 1) {
          Capture capture = capture();
          DataStreamSink<RowData> sink = rows.addSink(capture.sinkFunction()).name(table);
          capture.placeAt(sink.getTransformation().getId());
          return sink;
        }
        // A provider may return only one sink, so the branches meet again, empty, in a last one.
        DataStream<Object> ends = null;
        for (Transformation<RowData> branch : branches) {
          Capture capture = capture();
          DataStream<Object> end =
              new DataStream<>(rows.getExecutionEnvironment(), branch)
                  .transform(
                      table, Types.GENERIC(Object.class), new StreamSink<>(capture.sinkFunction()));
          capture.placeAt(end.getId());
          ends = ends == null ? end : union(ends, end);
        }
        return ends.addSink(new Nowhere()).name(table);
      }
    };
  }

  @SuppressWarnings("deprecation")
  private record Nowhere() implements SinkFunction<Object> {}

  @SuppressWarnings("unchecked")
  private static DataStream<Object> union(DataStream<Object> first, DataStream<Object> second) {
    return first.union(second);
  }

  private Capture capture() {
    Capture capture =
        new Capture(
            new RowLayout(definition.getResolvedSchema(), metadataKeys).type(),
            connections.zone(),
            new Capture.Target(table, updating, overwrite, definition.getPartitionKeys()));
    connections.add(capture);
    return capture;
  }

  @Override
  public Map<String, DataType> listWritableMetadata() {
    return RowLayout.metadataTypes(definition.getResolvedSchema());
  }

  @Override
  public void applyWritableMetadata(List<String> keys, DataType consumed) {
    metadataKeys = keys;
  }

  /** The planner puts a PARTITION clause's values into each row as well. */
  @Override
  public void applyStaticPartition(Map<String, String> values) {}

  @Override
  public void applyOverwrite(boolean replaces) {
    if (replaces) {
      rules.admitOverwrite();
    }
    overwrite = replaces;
  }

  @Override
  public Set<TableDistribution.Kind> listAlgorithms() {
    return EnumSet.allOf(TableDistribution.Kind.class);
  }

  @Override
  public boolean requiresBucketCount() {
    return false;
  }

  @Override
  public DynamicTableSink copy() {
    CaptureTableSink copy = new CaptureTableSink(table, definition, rules, connections);
    copy.metadataKeys = metadataKeys;
    copy.updating = updating;
    copy.overwrite = overwrite;
    return copy;
  }

  @Override
  public String asSummaryString() {
    return table;
  }
}
