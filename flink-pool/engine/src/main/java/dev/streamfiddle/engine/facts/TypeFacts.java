package dev.streamfiddle.engine.facts;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/** Flink's logical types as structure, so that nobody has to read their text. */
public final class TypeFacts {
  /** JSON writers and readers refuse deep nesting, so a type deeper than this is OTHER. */
  private static final int MAX_DEPTH = 64;

  private TypeFacts() {}

  record Field(String name, Map<String, Object> type) {}

  public static Map<String, Object> of(LogicalType type) {
    return of(type, 0);
  }

  private static Map<String, Object> of(LogicalType type, int depth) {
    String kind = depth > MAX_DEPTH ? "OTHER" : kindOf(type);
    Map<String, Object> shape = new LinkedHashMap<>();
    shape.put("kind", kind);
    List<LogicalType> inner = type.getChildren();
    switch (kind) {
      case "STRING", "BYTES" -> {
        int length = LogicalTypeChecks.getLength(type);
        shape.put("length", length == Integer.MAX_VALUE ? null : length);
      }
      case "DECIMAL" -> {
        shape.put("precision", LogicalTypeChecks.getPrecision(type));
        shape.put("scale", LogicalTypeChecks.getScale(type));
      }
      case "TIME", "TIMESTAMP", "TIMESTAMP_LTZ" ->
          shape.put("precision", LogicalTypeChecks.getPrecision(type));
      case "INTERVAL" ->
          shape.put(
              "unit",
              switch (type.getTypeRoot()) {
                case INTERVAL_YEAR_MONTH -> "months";
                default -> "milliseconds";
              });
      case "ARRAY", "MULTISET" -> shape.put("element", of(inner.get(0), depth + 1));
      case "MAP" -> {
        shape.put("key", of(inner.get(0), depth + 1));
        shape.put("value", of(inner.get(1), depth + 1));
      }
      case "ROW" ->
          shape.put(
              "fields",
              ((RowType) type)
                  .getFields().stream()
                      .map(field -> new Field(field.getName(), of(field.getType(), depth + 1)))
                      .toList());
      default -> {}
    }
    shape.put("nullable", type.isNullable());
    return shape;
  }

  /** By the root's name, since not every version of Flink has every root. */
  public static String kindOf(LogicalType type) {
    String root = type.getTypeRoot().name();
    return switch (root) {
      case "CHAR", "VARCHAR" -> "STRING";
      case "BINARY", "VARBINARY" -> "BYTES";
      case "INTEGER" -> "INT";
      case "TIME_WITHOUT_TIME_ZONE" -> "TIME";
      case "TIMESTAMP_WITHOUT_TIME_ZONE" -> "TIMESTAMP";
      case "TIMESTAMP_WITH_LOCAL_TIME_ZONE" -> "TIMESTAMP_LTZ";
      case "INTERVAL_YEAR_MONTH", "INTERVAL_DAY_TIME" -> "INTERVAL";
      case "BOOLEAN", "TINYINT", "SMALLINT", "BIGINT", "FLOAT", "DOUBLE", "DECIMAL" -> root;
      case "DATE", "ARRAY", "MULTISET", "MAP", "ROW", "VARIANT" -> root;
      default -> "OTHER";
    };
  }
}
