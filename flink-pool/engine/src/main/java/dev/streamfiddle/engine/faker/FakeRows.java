package dev.streamfiddle.engine.faker;

import dev.streamfiddle.engine.link.Refusal;
import java.io.Serializable;
import java.time.DateTimeException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.data.GenericArrayData;
import org.apache.flink.table.data.GenericMapData;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.types.logical.ArrayType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.MapType;
import org.apache.flink.table.types.logical.MultisetType;
import org.apache.flink.table.types.logical.RowType;

/** Makes a table's rows from its {@code fields.*} options. One thread uses it at a time. */
final class FakeRows {
  /** Characters and collection elements in one row. */
  static final int MAX_ROW_SIZE = 100_000;

  private static final int QUOTED_CHARACTERS = 60;

  /** What travels to the task that makes the rows. */
  record Recipe(RowType type, Configuration options) implements Serializable {}

  private final Generators generators = new Generators();
  private final Configuration options;
  private final Supplier<GenericRowData> rows;
  private int rowSize;

  FakeRows(Recipe recipe) {
    options = recipe.options();
    rows = row(recipe.type(), "fields");
  }

  GenericRowData next() {
    rowSize = 0;
    return rows.get();
  }

  private Supplier<GenericRowData> row(RowType type, String path) {
    List<Supplier<?>> fields =
        type.getFields().stream()
            .<Supplier<?>>map(field -> nullable(field.getType(), path + "." + field.getName()))
            .toList();
    return () -> GenericRowData.of(fields.stream().map(Supplier::get).toArray());
  }

  private Supplier<?> nullable(LogicalType type, String path) {
    String key = path + ".null-rate";
    double rate = options.get(ConfigOptions.key(key).doubleType().defaultValue(0.0));
    if (!(rate >= 0 && rate <= 1)) {
      throw invalid(key, "It must be from 0 to 1.");
    }
    if (rate > 0 && !type.isNullable()) {
      throw invalid(key, "The column is NOT NULL.");
    }
    Supplier<?> values = values(type, path);
    return () -> generators.chance(rate) ? null : values.get();
  }

  private Supplier<?> values(LogicalType type, String path) {
    if (type instanceof RowType row) {
      return row(row, path);
    }
    if (type instanceof ArrayType array) {
      Supplier<Stream<?>> elements = repeated(values(array.getElementType(), path), path);
      return () -> new GenericArrayData(elements.get().toArray());
    }
    if (type instanceof MultisetType multiset) {
      Supplier<Stream<?>> elements = repeated(values(multiset.getElementType(), path), path);
      return () -> {
        Map<Object, Integer> counts = new HashMap<>();
        elements.get().forEach(element -> counts.merge(element, 1, Integer::sum));
        return new GenericMapData(counts);
      };
    }
    if (type instanceof MapType map) {
      Supplier<Stream<?>> keys = repeated(values(map.getKeyType(), path + ".key"), path);
      Supplier<?> values = values(map.getValueType(), path + ".value");
      return () -> {
        Map<Object, Object> entries = new HashMap<>();
        keys.get().forEach(key -> entries.put(key, values.get()));
        return new GenericMapData(entries);
      };
    }
    return single(type, path + ".expression");
  }

  private Supplier<Stream<?>> repeated(Supplier<?> element, String path) {
    String key = path + ".length";
    int length = options.get(ConfigOptions.key(key).intType().defaultValue(1));
    if (length < 0) {
      throw invalid(key, "It must not be negative.");
    }
    return () -> {
      spend(length);
      return Stream.generate(element).limit(length);
    };
  }

  private Supplier<Object> single(LogicalType type, String key) {
    String text = options.getString(key, null);
    if (text == null) {
      throw new ValidationException(
          "Each column of a faker table needs an expression, and '" + key + "' is missing.");
    }
    Function<Object, Object> converter = blaming(key, () -> Values.converter(type));
    Supplier<Object> expression = blaming(key, () -> Expression.compile(text, generators));
    return () -> {
      Object value = blaming(key, expression);
      spend(value instanceof String string ? string.length() + 1 : 1);
      try {
        return value == null ? null : converter.apply(value);
      } catch (NumberFormatException | ArithmeticException | DateTimeException unfit) {
        String shown = StringUtils.abbreviate(value.toString(), QUOTED_CHARACTERS);
        throw invalid(
            key, "It gave '" + shown + "', which " + type.asSummaryString() + " cannot hold.");
      }
    };
  }

  private void spend(int size) {
    if (size > MAX_ROW_SIZE - rowSize) {
      throw new Refusal(
          String.format(
              Locale.ROOT,
              "A row of a faker table may hold %,d characters or elements. Lower its lengths.",
              MAX_ROW_SIZE));
    }
    rowSize += size;
  }

  private static <T> T blaming(String key, Supplier<T> step) {
    try {
      return step.get();
    } catch (Refusal refusal) {
      throw new Refusal("In '" + key + "': " + refusal.getMessage());
    } catch (RuntimeException failure) {
      throw invalid(key, failure.getMessage());
    }
  }

  static ValidationException invalid(String key, String reason) {
    return new ValidationException("The faker connector cannot use '" + key + "'. " + reason);
  }
}
