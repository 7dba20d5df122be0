package dev.streamfiddle.engine.flink;

import java.time.ZoneId;
import java.util.function.UnaryOperator;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.serialization.SerializationSchema;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.connector.format.DecodingFormat;
import org.apache.flink.table.connector.format.EncodingFormat;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.utils.CastExecutor;
import org.apache.flink.table.planner.codegen.CodeGeneratorContext;
import org.apache.flink.table.planner.functions.casting.CastRule;
import org.apache.flink.table.planner.functions.casting.CastRuleProvider;
import org.apache.flink.table.runtime.connector.sink.SinkRuntimeProviderContext;
import org.apache.flink.table.runtime.connector.source.ScanRuntimeProviderContext;
import org.apache.flink.table.types.DataType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.utils.LogicalTypeCasts;
import org.apache.flink.util.SimpleUserCodeClassLoader;
import org.apache.flink.util.UserCodeClassLoader;

/** What the planner and a task would give a format, so that it can work outside any job. */
public final class FormatRuntime {
  private FormatRuntime() {}

  private record Opening(ClassLoader loader)
      implements DeserializationSchema.InitializationContext,
          SerializationSchema.InitializationContext {
    @Override
    public MetricGroup getMetricGroup() {
      return new UnregisteredMetricsGroup();
    }

    @Override
    public UserCodeClassLoader getUserCodeClassLoader() {
      return SimpleUserCodeClassLoader.create(loader);
    }
  }

  public static DeserializationSchema<RowData> open(
      DecodingFormat<DeserializationSchema<RowData>> format, DataType row) throws Exception {
    DeserializationSchema<RowData> decoder =
        format.createRuntimeDecoder(ScanRuntimeProviderContext.INSTANCE, row);
    decoder.open(new Opening(decoder.getClass().getClassLoader()));
    return decoder;
  }

  public static SerializationSchema<RowData> open(
      EncodingFormat<SerializationSchema<RowData>> format, DataType row) throws Exception {
    SerializationSchema<RowData> encoder =
        format.createRuntimeEncoder(new SinkRuntimeProviderContext(false, null), row);
    encoder.open(new Opening(encoder.getClass().getClassLoader()));
    return encoder;
  }

  /** The cast that the planner puts between a metadata column and what the connector has. */
  @SuppressWarnings("unchecked")
  public static UnaryOperator<Object> cast(LogicalType from, LogicalType to, ZoneId zone) {
    if (from.copy(true).equals(to.copy(true))) {
      return value -> value;
    }
    ClassLoader loader = FormatRuntime.class.getClassLoader();
    CastRule.Context context =
        CastRule.Context.create(
            false, false, zone, loader, new CodeGeneratorContext(new Configuration(), loader));
    CastExecutor<Object, Object> cast =
        LogicalTypeCasts.supportsExplicitCast(from, to)
            ? (CastExecutor<Object, Object>) CastRuleProvider.create(context, from, to.copy(true))
            : null;
    if (cast == null) {
      throw new ValidationException(
          "Metadata of type " + from + " cannot be cast to the type " + to + ".");
    }
    return value -> value == null ? null : cast.cast(value);
  }
}
