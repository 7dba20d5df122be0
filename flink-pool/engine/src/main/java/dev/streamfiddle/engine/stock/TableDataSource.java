package dev.streamfiddle.engine.stock;

import dev.streamfiddle.engine.cells.CellReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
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
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.types.RowKind;

/** Replays rows through Flink's own `fromData`, and leaves watermarks to the planner. */
final class TableDataSource implements ScanTableSource, SupportsReadingMetadata {
  private final ResolvedSchema schema;
  private final String changes;
  private List<String> metadata = List.of();
  private DataType produced;

  TableDataSource(ResolvedSchema schema, String changes) {
    this.schema = schema;
    this.changes = changes;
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
        return environment.fromData(rows(), type);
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

  private List<RowData> rows() {
    List<Column> columns = new ArrayList<>(schema.getColumns());
    columns.removeIf(column -> !column.isPhysical());
    metadata.forEach(key -> columns.add(metadataColumns().get(key)));
    List<RowData> rows = new ArrayList<>();
    try {
      new ObjectMapper().readTree(changes).forEach(change -> rows.add(row(change, columns)));
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
    return rows;
  }

  private static RowData row(JsonNode change, List<Column> columns) {
    RowKind kind =
        Arrays.stream(RowKind.values())
            .filter(each -> each.shortString().equals(change.get("kind").asText()))
            .findFirst()
            .orElseThrow();
    GenericRowData row = new GenericRowData(kind, columns.size());
    for (int index = 0; index < columns.size(); index++) {
      Column column = columns.get(index);
      String text = change.get("values").get(column.getName()).textValue();
      row.setField(
          index, CellReader.read(text, column.getDataType().getLogicalType(), ZoneOffset.UTC));
    }
    return row;
  }

  @Override
  public DynamicTableSource copy() {
    TableDataSource copy = new TableDataSource(schema, changes);
    copy.applyReadableMetadata(metadata, produced);
    return copy;
  }

  @Override
  public String asSummaryString() {
    return "table-data";
  }
}
