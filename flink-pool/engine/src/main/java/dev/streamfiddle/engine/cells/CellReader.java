package dev.streamfiddle.engine.cells;

import dev.streamfiddle.engine.flink.version.NewerTypes;
import java.io.IOException;
import java.lang.reflect.Array;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.DeserializationFeature;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.json.JsonMapper;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.data.binary.BinaryStringData;
import org.apache.flink.table.data.binary.BinaryStringDataUtil;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.IntType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.MapType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.table.types.logical.utils.LogicalTypeUtils;
import org.apache.flink.util.Preconditions;

/** Reads a cell's canonical text as one of Flink's internal values. Nested values are JSON. */
public final class CellReader {
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS).build();

  private CellReader() {}

  /** Throws IllegalArgumentException, naming the text and the type. */
  public static Object read(String text, LogicalType type, ZoneId zone) {
    if (text == null) {
      if (!type.isNullable()) {
        throw new IllegalArgumentException("NULL does not fit " + Columns.typeName(type));
      }
      return null;
    }
    try {
      return parse(text, type, zone);
    } catch (IOException | RuntimeException cause) {
      throw new IllegalArgumentException(
          "'"
              + StringUtils.abbreviate(text, 60)
              + "' is not a value of type "
              + Columns.typeName(type),
          cause);
    }
  }

  private static Object parse(String text, LogicalType type, ZoneId zone) throws IOException {
    if (NewerTypes.include(type)) {
      return NewerTypes.read(text, type);
    }
    return switch (type.getTypeRoot()) {
      case CHAR, VARCHAR -> StringData.fromString(text);
      case BOOLEAN -> BinaryStringDataUtil.toBoolean(BinaryStringData.fromString(text));
      case TINYINT -> Byte.valueOf(text);
      case SMALLINT -> Short.valueOf(text);
      case INTEGER -> Integer.valueOf(text);
      case INTERVAL_YEAR_MONTH -> Math.toIntExact(interval(text, 12, 1));
      case BIGINT -> Long.valueOf(text);
      case INTERVAL_DAY_TIME -> interval(text, 86_400_000, 3_600_000, 60_000, 1000, 1);
      case FLOAT -> Float.valueOf(text);
      case DOUBLE -> Double.valueOf(text);
      case DECIMAL ->
          Objects.requireNonNull(
              DecimalData.fromBigDecimal(
                  new BigDecimal(text),
                  LogicalTypeChecks.getPrecision(type),
                  LogicalTypeChecks.getScale(type)));
      case BINARY, VARBINARY -> HexFormat.of().parseHex(text, 2, text.length() - 1);
      case DATE -> Math.toIntExact(LocalDate.parse(text).toEpochDay());
      case TIME_WITHOUT_TIME_ZONE -> LocalTime.parse(text).get(ChronoField.MILLI_OF_DAY);
      case TIMESTAMP_WITHOUT_TIME_ZONE ->
          TimestampData.fromLocalDateTime(LocalDateTime.parse(text.replace(' ', 'T')));
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          TimestampData.fromInstant(instant(text.replace(' ', 'T'), zone));
      case ARRAY, MAP, MULTISET, ROW -> nested(JSON.readTree(text), type, zone);
      default -> throw new UnsupportedOperationException("Table data cannot hold this type");
    };
  }

  /** Adds up the numbers of `+1-06` or `+1 02:30:00.000`, each times its unit. */
  private static long interval(String text, long... units) {
    String[] parts = text.substring(1).split("[- :.]");
    long length =
        IntStream.range(0, units.length).mapToLong(i -> Long.parseLong(parts[i]) * units[i]).sum();
    return text.startsWith("-") ? -length : length;
  }

  private static Instant instant(String text, ZoneId zone) {
    TemporalAccessor time =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from);
    return time instanceof LocalDateTime local
        ? local.atZone(zone).toInstant()
        : Instant.from(time);
  }

  static LogicalType valueTypeOf(LogicalType mapOrMultiset) {
    return mapOrMultiset instanceof MapType map ? map.getValueType() : new IntType();
  }

  private static Object nested(JsonNode node, LogicalType type, ZoneId zone) {
    if (type instanceof RowType row) {
      Preconditions.checkArgument(
          node.isObject() || node.isArray() && node.size() == row.getFieldCount());
      GenericRowData fields = new GenericRowData(row.getFieldCount());
      for (int i = 0; i < row.getFieldCount(); i++) {
        JsonNode field = node.isArray() ? node.get(i) : node.get(row.getFields().get(i).getName());
        fields.setField(i, child(field, row.getTypeAt(i), zone));
      }
      return fields;
    }
    LogicalType first = type.getChildren().get(0);
    if (type instanceof ArrayType) {
      Preconditions.checkArgument(node.isArray());
      // Generated code casts the array to its element's class.
      Object[] elements =
          (Object[])
              Array.newInstance(LogicalTypeUtils.toInternalConversionClass(first), node.size());
      Arrays.setAll(elements, i -> child(node.get(i), first, zone));
      return new GenericArrayData(elements);
    }
    Preconditions.checkArgument(node.isContainerNode());
    Map<Object, Object> entries = new LinkedHashMap<>();
    if (node.isArray()) {
      for (JsonNode pair : node) {
        entries.put(child(pair.get(0), first, zone), child(pair.get(1), valueTypeOf(type), zone));
      }
    }
    node.fieldNames()
        .forEachRemaining(
            key ->
                entries.put(read(key, first, zone), child(node.get(key), valueTypeOf(type), zone)));
    return new GenericMapData(entries);
  }

  private static Object child(JsonNode node, LogicalType type, ZoneId zone) {
    if (node == null || node.isNull()) {
      return read(null, type, zone);
    }
    return read(node.isContainerNode() ? node.toString() : node.asText(), type, zone);
  }
}
