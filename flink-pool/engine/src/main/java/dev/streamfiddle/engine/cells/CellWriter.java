package dev.streamfiddle.engine.cells;

import dev.streamfiddle.engine.flink.version.NewerTypes;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.ArrayNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.node.JsonNodeFactory;
import org.apache.flink.table.data.ArrayData;
import org.apache.flink.table.data.MapData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.utils.DateTimeUtils;

/** Writes a value as text that {@link CellReader} reads back exactly, in any time zone. */
public final class CellWriter {
  private static final JsonNodeFactory JSON = JsonNodeFactory.instance;

  private CellWriter() {}

  static boolean differsFromDisplay(LogicalType type) {
    return !type.getChildren().isEmpty()
        || type.is(LogicalTypeRoot.TIMESTAMP_WITH_LOCAL_TIME_ZONE)
        || NewerTypes.include(type);
  }

  public static String write(Object value, LogicalType type) {
    if (value == null) {
      return null;
    }
    return switch (type.getTypeRoot()) {
      case ARRAY, MAP, MULTISET, ROW -> nested(value, type).toString();
      case BINARY, VARBINARY -> "x'" + HexFormat.of().formatHex((byte[]) value) + "'";
      case DATE -> LocalDate.ofEpochDay((int) value).toString();
      case TIME_WITHOUT_TIME_ZONE -> LocalTime.ofNanoOfDay((int) value * 1_000_000L).toString();
      case TIMESTAMP_WITH_LOCAL_TIME_ZONE -> ((TimestampData) value).toInstant().toString();
      case INTERVAL_YEAR_MONTH -> DateTimeUtils.formatIntervalYearMonth((int) value);
      case INTERVAL_DAY_TIME -> DateTimeUtils.formatIntervalDayTime((long) value);
      default -> NewerTypes.include(type) ? NewerTypes.write(value) : value.toString();
    };
  }

  private static JsonNode nested(Object value, LogicalType type) {
    if (value == null) {
      return JSON.nullNode();
    }
    List<LogicalType> children = type.getChildren();
    if (value instanceof ArrayData array) {
      ArrayNode elements = JSON.arrayNode();
      elementsOf(array, children.get(0))
          .forEach(element -> elements.add(nested(element, children.get(0))));
      return elements;
    }
    if (value instanceof RowData row) {
      ArrayNode fields = JSON.arrayNode();
      for (int i = 0; i < children.size(); i++) {
        fields.add(
            nested(
                RowData.createFieldGetter(children.get(i).copy(true), i).getFieldOrNull(row),
                children.get(i)));
      }
      return fields;
    }
    if (value instanceof MapData map) {
      LogicalType valueType = CellReader.valueTypeOf(type);
      Iterator<Object> values = elementsOf(map.valueArray(), valueType).iterator();
      // Pairs, because a key may be NULL, which no JSON object can hold.
      ArrayNode entries = JSON.arrayNode();
      for (Object key : elementsOf(map.keyArray(), children.get(0))) {
        entries.addArray().add(nested(key, children.get(0))).add(nested(values.next(), valueType));
      }
      return entries;
    }
    return JSON.textNode(write(value, type));
  }

  private static List<Object> elementsOf(ArrayData array, LogicalType type) {
    ArrayData.ElementGetter getter = ArrayData.createElementGetter(type.copy(true));
    return IntStream.range(0, array.size())
        .mapToObj(i -> getter.getElementOrNull(array, i))
        .toList();
  }
}
