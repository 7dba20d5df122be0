package dev.streamfiddle.engine.faker;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.function.Function;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.data.DecimalData;
import org.apache.flink.table.data.StringData;
import org.apache.flink.table.data.TimestampData;
import org.apache.flink.table.types.logical.DecimalType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.table.utils.DateTimeUtils;

/** Turns what a generator gives into Flink's value for a column's type. Times are in UTC. */
final class Values {
  private static final int NANOS_PER_MILLI = 1_000_000;

  /** Rounding a number with a larger exponent would first spell out all its digits. */
  private static final int MAX_EXPONENT = 400;

  private Values() {}

  static Function<Object, Object> converter(LogicalType type) {
    return switch (type.getTypeRoot()) {
      case CHAR, VARCHAR -> value -> StringData.fromString(value.toString());
      case BINARY, VARBINARY -> value -> value.toString().getBytes(StandardCharsets.UTF_8);
      case BOOLEAN -> value -> Boolean.valueOf(value.toString());
      case TINYINT -> value -> number(value).byteValueExact();
      case SMALLINT -> value -> number(value).shortValueExact();
      case INTEGER -> value -> number(value).intValueExact();
      case BIGINT -> value -> number(value).longValueExact();
      case FLOAT -> value -> number(value).floatValue();
      case DOUBLE -> value -> number(value).doubleValue();
      case DECIMAL -> value -> decimal(value, (DecimalType) type);
      case DATE -> value -> (int) LocalDate.ofInstant(instant(value), ZoneOffset.UTC).toEpochDay();
      case TIME_WITHOUT_TIME_ZONE ->
          value -> {
            int millis = (int) (time(value).toNanoOfDay() / NANOS_PER_MILLI);
            return millis
                - millis
                    % (int) Math.pow(10, Math.max(0, 3 - LogicalTypeChecks.getPrecision(type)));
          };
      case TIMESTAMP_WITHOUT_TIME_ZONE, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          value ->
              DateTimeUtils.truncate(
                  TimestampData.fromInstant(instant(value)), LogicalTypeChecks.getPrecision(type));
      default ->
          throw new ValidationException(
              "It cannot generate the type " + type.asSummaryString() + ".");
    };
  }

  static Instant instant(Object value) {
    if (value instanceof Date date) {
      return date.toInstant();
    }
    String text = value.toString().strip().replace(' ', 'T');
    if (text.endsWith("Z")) {
      return Instant.parse(text);
    }
    return LocalDateTime.parse(text.contains("T") ? text : text + "T00:00")
        .toInstant(ZoneOffset.UTC);
  }

  /** Datafaker's time provider gives nanoseconds of the day. */
  private static LocalTime time(Object value) {
    if (value instanceof Long nanos) {
      return LocalTime.ofNanoOfDay(nanos);
    }
    return value instanceof String text
        ? LocalTime.parse(text)
        : LocalTime.ofInstant(instant(value), ZoneOffset.UTC);
  }

  private static BigDecimal number(Object value) {
    BigDecimal number = new BigDecimal(value.toString().strip());
    if (number.scale() > MAX_EXPONENT || number.scale() < -MAX_EXPONENT) {
      throw new ArithmeticException("Out of range");
    }
    return number;
  }

  private static DecimalData decimal(Object value, DecimalType type) {
    DecimalData decimal =
        DecimalData.fromBigDecimal(number(value), type.getPrecision(), type.getScale());
    if (decimal == null) {
      throw new ArithmeticException("Out of range");
    }
    return decimal;
  }
}
