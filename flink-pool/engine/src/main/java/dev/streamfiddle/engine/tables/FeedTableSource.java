package dev.streamfiddle.engine.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.source.DataStreamScanProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsReadingMetadata;
import org.apache.flink.table.connector.source.abilities.SupportsSourceWatermark;
import org.apache.flink.table.connector.source.abilities.SupportsWatermarkPushDown;
import org.apache.flink.table.connector.source.lookup.LookupFunctionProvider;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.typeutils.InternalTypeInfo;
import org.apache.flink.table.types.DataType;

/** A table whose rows come from the worker. Like Kafka's, it makes its watermarks per partition. */
class FeedTableSource
    implements ScanTableSource,
        SupportsWatermarkPushDown,
        SupportsSourceWatermark,
        SupportsReadingMetadata {
  final Setup setup;
  private List<String> metadataKeys = List.of();
  private Function<RowLayout, RowClock> clock = layout -> RowClock.none();

  record Setup(
      String table,
      ResolvedSchema schema,
      ChangelogMode changelogMode,
      boolean bounded,
      Connections connections) {}

  FeedTableSource(Setup setup) {
    this.setup = setup;
  }

  RowLayout layout() {
    return new RowLayout(setup.schema(), metadataKeys);
  }

  @Override
  public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
    return new DataStreamScanProvider() {
      @Override
      public DataStream<RowData> produceDataStream(
          ProviderContext provider, StreamExecutionEnvironment environment) {
        RowLayout layout = layout();
        Feed feed =
            new Feed(setup.table(), layout, clock.apply(layout), setup.connections().zone());
        setup.connections().add(feed);
        DataStream<RowData> rows =
            environment.fromSource(
                new FeedSource(new FeedSource.Local(feed.describe().id()), setup.bounded()),
                WatermarkStrategy.noWatermarks(),
                setup.table(),
                InternalTypeInfo.of(layout.type()));
        feed.placeAt(rows.getId());
        return rows;
      }

      @Override
      public boolean isBounded() {
        return setup.bounded();
      }
    };
  }

  @Override
  public ChangelogMode getChangelogMode() {
    return setup.changelogMode();
  }

  @Override
  public void applyWatermark(WatermarkStrategy<RowData> strategy) {
    clock =
        layout -> RowClock.of(strategy, setup.schema(), layout.type(), setup.connections().zone());
  }

  @Override
  public void applySourceWatermark() {
    String column = setup.schema().getWatermarkSpecs().get(0).getRowtimeAttribute();
    clock = layout -> RowClock.following(layout.type(), column);
  }

  @Override
  public Map<String, DataType> listReadableMetadata() {
    return RowLayout.metadataTypes(setup.schema());
  }

  @Override
  public void applyReadableMetadata(List<String> keys, DataType produced) {
    metadataKeys = keys;
  }

  @Override
  public boolean supportsMetadataProjection() {
    return false;
  }

  @Override
  public DynamicTableSource copy() {
    FeedTableSource copy =
        this instanceof WithLookup ? new WithLookup(setup) : new FeedTableSource(setup);
    copy.metadataKeys = metadataKeys;
    copy.clock = clock;
    return copy;
  }

  @Override
  public String asSummaryString() {
    return setup.table();
  }

  /** A class of its own, because the planner offers lookup joins by interface. */
  static final class WithLookup extends FeedTableSource implements LookupTableSource {
    WithLookup(Setup setup) {
      super(setup);
    }

    @Override
    public LookupRuntimeProvider getLookupRuntimeProvider(LookupContext context) {
      int[] keys = Arrays.stream(context.getKeys()).mapToInt(path -> path[0]).toArray();
      LookupIndex index =
          setup
              .connections()
              .lookup(
                  setup.table() + Arrays.toString(keys),
                  () -> new LookupIndex(setup.table(), layout(), keys, setup.connections().zone()));
      return LookupFunctionProvider.of(
          new IndexLookup(index, setup.connections().ticketFor(index.describe().id())));
    }
  }
}
