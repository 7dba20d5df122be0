package dev.streamfiddle.engine.formats;

import dev.streamfiddle.engine.facts.TypeFacts;
import dev.streamfiddle.engine.flink.version.NewerTypes;
import java.util.stream.StreamSupport;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;

/** The way back from {@link TypeFacts}. No format tells CHAR from VARCHAR. */
final class Types {
  private Types() {}

  static LogicalType of(JsonNode facts) {
    return dataTypeOf(facts).getLogicalType();
  }

  private static DataType dataTypeOf(JsonNode facts) {
    int length = facts.path("length").asInt(Integer.MAX_VALUE);
    int precision = facts.path("precision").asInt();
    DataType type =
        switch (facts.get("kind").asText()) {
          case "STRING" -> DataTypes.VARCHAR(length);
          case "BYTES" -> DataTypes.VARBINARY(length);
          case "BOOLEAN" -> DataTypes.BOOLEAN();
          case "TINYINT" -> DataTypes.TINYINT();
          case "SMALLINT" -> DataTypes.SMALLINT();
          case "INT" -> DataTypes.INT();
          case "BIGINT" -> DataTypes.BIGINT();
          case "FLOAT" -> DataTypes.FLOAT();
          case "DOUBLE" -> DataTypes.DOUBLE();
          case "DECIMAL" -> DataTypes.DECIMAL(precision, facts.get("scale").asInt());
          case "DATE" -> DataTypes.DATE();
          case "TIME" -> DataTypes.TIME(precision);
          case "TIMESTAMP" -> DataTypes.TIMESTAMP(precision);
          case "TIMESTAMP_LTZ" -> DataTypes.TIMESTAMP_LTZ(precision);
          case "INTERVAL" ->
              facts.get("unit").asText().equals("months")
                  ? DataTypes.INTERVAL(DataTypes.MONTH())
                  : DataTypes.INTERVAL(DataTypes.SECOND(3));
          case "VARIANT" -> NewerTypes.variant();
          case "ARRAY" -> DataTypes.ARRAY(dataTypeOf(facts.get("element")));
          case "MULTISET" -> DataTypes.MULTISET(dataTypeOf(facts.get("element")));
          case "MAP" -> DataTypes.MAP(dataTypeOf(facts.get("key")), dataTypeOf(facts.get("value")));
          case "ROW" ->
              DataTypes.ROW(
                  StreamSupport.stream(facts.get("fields").spliterator(), false)
                      .map(
                          it ->
                              DataTypes.FIELD(it.get("name").asText(), dataTypeOf(it.get("type"))))
                      .toList());
          default -> throw new ValidationException("A column has a type that no message can hold.");
        };
    return facts.get("nullable").asBoolean() ? type : type.notNull();
  }
}
