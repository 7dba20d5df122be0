package dev.streamfiddle.engine.cells;

import dev.streamfiddle.engine.facts.TypeFacts;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;

/** Column names and types as the worker shows them. */
public final class Columns {
  private Columns() {}

  public record Column(String name, String type, Map<String, Object> logicalType) {}

  public static List<Column> of(RowType row) {
    return row.getFields().stream()
        .map(
            field ->
                new Column(
                    field.getName(), typeName(field.getType()), TypeFacts.of(field.getType())))
        .toList();
  }

  public static String typeName(LogicalType type) {
    return LogicalTypeUtils.removeTimeAttributes(type).asSummaryString();
  }
}
