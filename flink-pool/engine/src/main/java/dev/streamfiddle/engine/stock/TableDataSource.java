package dev.streamfiddle.engine.stock;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.ProviderContext;
import org.apache.flink.table.connector.source.DataStreamScanProvider;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsReadingMetadata;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType.RowField;

/**
 * Replays rows through Flink's own `fromData` or in turns, and leaves watermarks to the planner.
 */
final class TableDataSource implements ScanTableSource, SupportsReadingMetadata {
  private final ResolvedSchema schema;
  private final String changes;
  private final int turns;
  private List<String> metadata = List.of();
  private DataType produced;

  TableDataSource(ResolvedSchema schema, String changes, int turns) {
    this.schema = schema;
    this.changes = changes;
    this.turns = turns;
    this.produced = schema.toPhysicalRowDataType();
  }

  @Override
  public ChangelogMode getChangelogMode() {
    return schema.getPrimaryKey().isPresent() ? ChangelogMode.upsert() : ChangelogMode.insertOnly();
  }

  @Override
  public Map<String, DataType> listReadableMetadata() {
    Map<String, DataType> types = new LinkedHashMap<>();
    metadataColumns().forEach((key, column) -> types.put(key, column.getDataType()));
    return types;
  }

  @Override
  public void applyReadableMetadata(List<String> keys, DataType producedType) {
    metadata = keys;
    produced = producedType;
  }

  @Override
  public ScanRuntimeProvider getScanRuntimeProvider(ScanContext context) {
    TypeInformation<RowData> type = context.createTypeInformation(produced);
    return new DataStreamScanProvider() {
      @Override
      public DataStream<RowData> produceDataStream(
          ProviderContext ids, StreamExecutionEnvironment environment) {
        return turns == 0
            ? environment.fromData(producedChanges().inTurn(0), type)
            : Turns.replay(environment, producedChanges(), turns, type);
      }

      @Override
      public boolean isBounded() {
        return true;
      }
    };
  }

  private Map<String, Column> metadataColumns() {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Column column : schema.getColumns()) {
      if (column instanceof Column.MetadataColumn each) {
        columns.put(each.getMetadataKey().orElse(each.getName()), each);
      }
    }
    return columns;
  }

  private Changes producedChanges() {
    List<Column> columns = new ArrayList<>(schema.getColumns());
    columns.removeIf(column -> !column.isPhysical());
    metadata.forEach(key -> columns.add(metadataColumns().get(key)));
    return new Changes(
        changes,
        columns.stream()
            .map(column -> new RowField(column.getName(), column.getDataType().getLogicalType()))
            .toList());
  }

  @Override
  public DynamicTableSource copy() {
    TableDataSource copy = new TableDataSource(schema, changes, turns);
    copy.applyReadableMetadata(metadata, produced);
    return copy;
  }

  @Override
  public String asSummaryString() {
    return "table-data";
  }
}
