package dev.streamfiddle.engine.flink.version;

import java.io.IOException;
import java.util.HexFormat;
import org.apache.flink.table.api.DataTypes;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.types.bitmap.Bitmap;
import org.apache.flink.types.variant.BinaryVariantInternalBuilder;
import org.apache.flink.types.variant.Variant;

/** The types that not every version has, and their cells. */
public final class NewerTypes {
  private NewerTypes() {}

  public static boolean include(LogicalType type) {
    return type.isAnyOf(LogicalTypeRoot.VARIANT, LogicalTypeRoot.BITMAP);
  }

  public static DataType variant() {
    return DataTypes.VARIANT();
  }

  public static Object read(String text, LogicalType type) throws IOException {
    return type.is(LogicalTypeRoot.VARIANT)
        ? BinaryVariantInternalBuilder.parseJson(text, false)
        : Bitmap.fromBytes(HexFormat.of().parseHex(text));
  }

  public static String write(Object value) {
    return value instanceof Variant variant
        ? variant.toJson()
        : HexFormat.of().formatHex(((Bitmap) value).toBytes());
  }
}
