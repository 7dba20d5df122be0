package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.cells.Columns;
import dev.streamfiddle.engine.cells.RowPrinter;
import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.facts.OperatorFacts.Shape;
import java.math.BigInteger;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.table.api.dataview.ListView;
import org.apache.flink.table.api.dataview.MapView;
import org.apache.flink.table.data.RawValueData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.conversion.DataStructureConverter;
import org.apache.flink.table.data.conversion.DataStructureConverters;
import org.apache.flink.table.runtime.operators.window.TimeWindow;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RawType;
import org.apache.flink.table.types.logical.RowType;

/** One operator's keys, rows, windows and values as Flink's display text. */
final class Texts {
  /** An accumulator can grow with every row, and is recorded each time. */
  private static final int LONGEST_ACCUMULATOR = 500;

  private static final DateTimeFormatter TIMESTAMP =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss.SSS");

  private final StatePlan plan;
  private final ZoneId zone;
  private final Map<LogicalType, Function<Object, String>> displays = new HashMap<>();
  private final List<Function<Object, List<String>>> keys = new ArrayList<>();

  Texts(StatePlan plan, ZoneId zone) {
    this.plan = plan;
    this.zone = zone;
    plan.sides.forEach(side -> keys.add(row(side.key())));
  }

  static Column column(String name, LogicalType type) {
    return new Column(name, Columns.typeName(type));
  }

  static List<Column> columns(List<RowType.RowField> fields) {
    return fields.stream().map(field -> column(field.getName(), field.getType())).toList();
  }

  static String shortened(String text) {
    if (text.length() <= LONGEST_ACCUMULATOR) {
      return text;
    }
    boolean splitsPair = Character.isLowSurrogate(text.charAt(LONGEST_ACCUMULATOR));
    return text.substring(0, LONGEST_ACCUMULATOR - (splitsPair ? 1 : 0)) + "…";
  }

  StateChange.Section section(
      String role, Integer side, String title, List<Column> columns, boolean counted) {
    List<Column> key = columns(plan.sides.get(side == null ? 0 : side).key());
    return new StateChange.Section(role, side, title, key, columns, counted);
  }

  /** A cast is compiled only once a value needs it. */
  Function<Object, String> of(LogicalType type) {
    List<Function<Object, String>> display = new ArrayList<>(1);
    return value -> {
      if (display.isEmpty()) {
        display.add(displays.computeIfAbsent(type, it -> RowPrinter.lenientDisplayOf(it, zone)));
      }
      return value == null ? null : display.get(0).apply(value);
    };
  }

  /** For a value in the form in which a function sees it. */
  Function<Object, String> external(DataType type) {
    DataStructureConverter<Object, Object> converter = DataStructureConverters.getConverter(type);
    converter.open(Thread.currentThread().getContextClassLoader());
    return of(type.getLogicalType()).compose(converter::toInternalOrNull);
  }

  /** The list that it gives may be added to. */
  Function<Object, List<String>> row(List<RowType.RowField> fields) {
    List<Function<RowData, String>> cells = new ArrayList<>();
    for (RowType.RowField field : fields) {
      RowData.FieldGetter getter =
          RowData.createFieldGetter(field.getType().copy(true), cells.size());
      cells.add(of(field.getType()).compose(getter::getFieldOrNull));
    }
    return value -> {
      RowData row = (RowData) value;
      if (row.getArity() != cells.size()) {
        throw new IllegalStateException("A row is not laid out as planned");
      }
      List<String> texts = new ArrayList<>(cells.size() + 1);
      cells.forEach(cell -> texts.add(cell.apply(row)));
      return texts;
    };
  }

  List<String> key(int side, Object key) {
    return keys.get(side).apply(key);
  }

  /** For a Java object within an accumulator. A collection is taken to hold `element`s. */
  Function<Object, String> raw(LogicalType type, LogicalType element) {
    Function<Object, String> elements = element == null ? String::valueOf : of(element);
    return value -> {
      Object object = objectOf(type, value);
      if (object instanceof MapView<?, ?> map) {
        return joined(map.getMap().keySet(), elements);
      }
      if (object instanceof ListView<?> list) {
        return joined(list.getList(), elements);
      }
      return object instanceof Collection<?> all ? joined(all, elements) : "(a Java object)";
    };
  }

  @SuppressWarnings("unchecked")
  private static Object objectOf(LogicalType type, Object value) {
    TypeSerializer<Object> serializer = ((RawType<Object>) type).getTypeSerializer();
    return ((RawValueData<Object>) value).toObject(serializer.duplicate());
  }

  private static String joined(Collection<?> values, Function<Object, String> text) {
    StringJoiner all = new StringJoiner(", ", "[", "]");
    for (Object value : values) {
      all.add(value == null ? "NULL" : text.apply(value));
      if (all.length() > LONGEST_ACCUMULATOR) {
        break;
      }
    }
    return all.toString();
  }

  String time(long epochMs, boolean processing) {
    return format(epochMs, processing || plan.zonedTime ? zone : ZoneOffset.UTC);
  }

  /**
   * Null for a namespace that is no window. Flink knows an aligned one only by its end, which is
   * that of a slice where `stored` windows are cut into slices. Both ends are wall-clock times.
   */
  List<String> window(Object namespace, boolean stored) {
    if (namespace instanceof TimeWindow window) {
      return bounds(window.getStart(), window.getEnd());
    }
    if (!(namespace instanceof Long end) || plan.facts.window == null) {
      return null;
    }
    Shape shape = plan.facts.window.shape();
    boolean slice = stored && !plan.wholeWindows;
    long size = shape.sizeMs();
    long length =
        switch (shape.kind()) {
          case "hop" ->
              slice
                  ? BigInteger.valueOf(size).gcd(BigInteger.valueOf(shape.slideMs())).longValue()
                  : size;
          case "cumulate" ->
              slice ? shape.stepMs() : Math.floorMod(end - 1 - shape.offsetMs(), size) + 1;
          default -> size;
        };
    return bounds(end - length, end);
  }

  private static List<String> bounds(long start, long end) {
    return List.of(format(start, ZoneOffset.UTC), format(end, ZoneOffset.UTC));
  }

  private static String format(long epochMs, ZoneId zone) {
    return TIMESTAMP.format(Instant.ofEpochMilli(epochMs).atZone(zone));
  }
}
