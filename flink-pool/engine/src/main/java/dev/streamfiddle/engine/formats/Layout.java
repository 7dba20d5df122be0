package dev.streamfiddle.engine.formats;

import dev.streamfiddle.engine.connectors.ConnectorJars;
import dev.streamfiddle.engine.link.Refusal;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.utils.TypeConversions;

/** Where a table's columns lie in its messages. With `upsert`, a tombstone deletes its key. */
public record Layout(List<Column> columns, Part key, Part value, boolean upsert, String timeZone) {
  /** None of these has an option that names a class, a path or a URL. */
  public static final Set<String> TEXT_FORMATS =
      Set.of("json", "csv", "raw", "debezium-json", "canal-json", "maxwell-json", "ogg-json");

  /** `metadata` is a metadata column's key, and null for a physical one. */
  record Column(String name, JsonNode type, String metadata) {}

  record Field(String name, int position) {}

  record Part(String format, Map<String, String> options, List<Field> fields) {
    <F extends Factory> F factory(Class<F> kind) {
      if (!TEXT_FORMATS.contains(format)) {
        throw new Refusal("The format '" + format + "' is not available for messages.");
      }
      return ConnectorJars.factory(kind, format);
    }

    Configuration configuration() {
      return Configuration.fromMap(options);
    }

    DataType typeWithin(RowType row) {
      return TypeConversions.fromLogicalToDataType(
          new RowType(
              false,
              fields.stream()
                  .map(field -> new RowType.RowField(field.name(), row.getTypeAt(field.position())))
                  .toList()));
    }
  }

  RowType rowType() {
    return new RowType(
        columns.stream()
            .map(column -> new RowType.RowField(column.name(), Types.of(column.type())))
            .toList());
  }

  ZoneId zone() {
    return ZoneId.of(timeZone);
  }
}
