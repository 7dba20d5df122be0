package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.cells.CellReader;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.DataTypeUtils;
import org.apache.flink.types.RowKind;

/**
 * The worker's rows hold a table's physical and metadata columns in declared order. Flink's hold
 * the physical ones, then the metadata it asked for. This maps the first to the second.
 */
final class RowLayout {
  private static final Map<String, RowKind> KINDS =
      Arrays.stream(RowKind.values()).collect(Collectors.toMap(RowKind::shortString, kind -> kind));

  private final List<Integer> positions = new ArrayList<>();
  private final List<RowType.RowField> fields = new ArrayList<>();

  RowLayout(ResolvedSchema schema, List<String> metadataKeys) {
    List<Column> stored =
        schema.getColumns().stream()
            .filter(column -> !(column instanceof Column.ComputedColumn))
            .toList();
    List<Column> produced = new ArrayList<>(stored.stream().filter(Column::isPhysical).toList());
    Map<String, Column> metadata = metadataOf(schema);
    metadataKeys.forEach(key -> produced.add(metadata.get(key)));
    for (Column column : produced) {
      positions.add(stored.indexOf(column));
      fields.add(new RowType.RowField(column.getName(), column.getDataType().getLogicalType()));
    }
  }

  static RowKind kindOf(String shortString) {
    return KINDS.get(shortString);
  }

  static String keyOf(Column.MetadataColumn column) {
    return column.getMetadataKey().orElse(column.getName());
  }

  private static Map<String, Column> metadataOf(ResolvedSchema schema) {
    Map<String, Column> columns = new LinkedHashMap<>();
    for (Column column : schema.getColumns()) {
      if (column instanceof Column.MetadataColumn metadata) {
        columns.put(keyOf(metadata), metadata);
      }
    }
    return columns;
  }

  /** A table served by the worker has whatever metadata it declares. */
  static Map<String, DataType> metadataTypes(ResolvedSchema schema) {
    Map<String, DataType> types = new LinkedHashMap<>();
    metadataOf(schema)
        .forEach(
            (key, column) ->
                types.put(key, DataTypeUtils.removeTimeAttribute(column.getDataType())));
    return types;
  }

  RowType type() {
    return new RowType(false, fields);
  }

  GenericRowData read(Feed.Row row, ZoneId zone) {
    GenericRowData data = new GenericRowData(kindOf(row.kind()), fields.size());
    for (int i = 0; i < fields.size(); i++) {
      String cell = row.values().get(positions.get(i));
      // A tombstone has only its key, even where other columns are NOT NULL.
      if (cell == null && data.getRowKind() == RowKind.DELETE) {
        continue;
      }
      try {
        data.setField(i, CellReader.read(cell, fields.get(i).getType(), zone));
      } catch (IllegalArgumentException bad) {
        throw new BadCellException(
            "Column " + fields.get(i).getName() + ": " + bad.getMessage() + ".");
      }
    }
    return data;
  }

  /** The worker knows this class by name. */
  static final class BadCellException extends RuntimeException {
    BadCellException(String message) {
      super(message);
    }
  }
}
