package dev.streamfiddle.engine.flink.version;

import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;

/** This version has neither VARIANT nor BITMAP. */
public final class NewerTypes {
  private NewerTypes() {}

  public static boolean include(LogicalType type) {
    return false;
  }

  public static DataType variant() {
    throw absent();
  }

  public static Object read(String text, LogicalType type) {
    throw absent();
  }

  public static String write(Object value) {
    throw absent();
  }

  private static ValidationException absent() {
    return new ValidationException("Flink 1.20 has no such type.");
  }
}
