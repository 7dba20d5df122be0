package dev.streamfiddle.engine.guard;

import dev.streamfiddle.engine.link.Refusal;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeFamily;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.MapType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/**
 * The check where factories are resolved. It sees a table's final options, after LIKE, ALTER and
 * hints have had their say.
 */
public final class StockConnectors {
  /** Datagen builds each sequence on the heap before its first row. */
  static final long MAX_SEQUENCE_VALUES = 2_000_000;

  /** Characters and collection elements in one generated row. */
  static final long MAX_ROW_SIZE = 100_000;

  private static final int DEFAULT_TEXT_LENGTH = 100;
  private static final int DEFAULT_COLLECTION_SIZE = 3;

  private static final Map<String, Pattern> OPTIONS =
      Map.of(
          "datagen",
              Pattern.compile(
                  "connector|rows-per-second|number-of-rows|fields\\..+\\.(kind|min|max|max-past|length|var-len|null-rate|start|end)"),
          "print", Pattern.compile("connector|print-identifier|standard-error"),
          "blackhole", Pattern.compile("connector"));

  private StockConnectors() {}

  public static void admit(Map<String, String> options, RowType row) {
    String connector = options.getOrDefault("connector", "");
    Pattern allowed = OPTIONS.get(connector);
    if (allowed == null) {
      throw new Refusal("The connector '" + connector + "' is not allowed here.");
    }
    for (String key : options.keySet()) {
      if (!allowed.matcher(key).matches()) {
        throw new Refusal("'" + key + "' is not an option of the " + connector + " connector.");
      }
    }
    if (connector.equals("datagen")) {
      admitSequences(options);
      if (size(row, "fields", options) > MAX_ROW_SIZE) {
        throw new Refusal(
            String.format(
                Locale.ROOT,
                "One row of this datagen table could hold more than %,d characters or elements. Lower its lengths.",
                MAX_ROW_SIZE));
      }
    }
  }

  private static void admitSequences(Map<String, String> options) {
    double values = 0;
    for (String key : options.keySet()) {
      if (key.endsWith(".end")) {
        String start = key.substring(0, key.lastIndexOf(".end")) + ".start";
        values += Math.abs(number(options, key, 0) - number(options, start, 0)) + 1;
      }
    }
    if (values > MAX_SEQUENCE_VALUES) {
      throw new Refusal(
          String.format(
              Locale.ROOT,
              "The sequences of a datagen table may hold %,d values in all, because Flink builds them in memory first. Narrow their start and end.",
              MAX_SEQUENCE_VALUES));
    }
  }

  private static double size(LogicalType type, String path, Map<String, String> options) {
    if (type instanceof RowType row) {
      return row.getFields().stream()
          .mapToDouble(field -> size(field.getType(), path + "." + field.getName(), options))
          .sum();
    }
    if (type.isAnyOf(LogicalTypeFamily.CHARACTER_STRING, LogicalTypeFamily.BINARY_STRING)) {
      int declared = LogicalTypeChecks.getLength(type);
      return number(
          options,
          path + ".length",
          declared == Integer.MAX_VALUE ? DEFAULT_TEXT_LENGTH : declared);
    }
    double elements = number(options, path + ".length", DEFAULT_COLLECTION_SIZE);
    if (type instanceof MapType map) {
      return elements
          * (size(map.getKeyType(), path + ".key", options)
              + size(map.getValueType(), path + ".value", options));
    }
    return type.isAnyOf(LogicalTypeRoot.ARRAY, LogicalTypeRoot.MULTISET)
        ? elements * Math.max(1, size(type.getChildren().get(0), path + ".element", options))
        : 1;
  }

  /** Flink reports a value that is no number. A length below zero must not offset the others. */
  private static double number(Map<String, String> options, String key, double fallback) {
    try {
      double value =
          options.containsKey(key)
              ? new BigDecimal(options.get(key).strip()).doubleValue()
              : fallback;
      return key.endsWith(".length") ? Math.max(0, value) : value;
    } catch (NumberFormatException notANumber) {
      return fallback;
    }
  }
}
