package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.flink.version.Tables;
import java.util.Map;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableFactory.Context;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.Factory;
import org.apache.flink.table.factories.FactoryUtil;

/**
 * Flink's real Kafka connector, which is on the classpath only where an operator has asked for it.
 * Its factories are called directly, because FactoryUtil lists the options in its errors, and these
 * options hold credentials.
 */
final class KafkaTables {
  private KafkaTables() {}

  static DynamicTableSource source(Context context, Map<String, String> options) {
    // The engine turns the watermark timer off, but a Kafka source emits only when it ticks.
    ((TableConfig) context.getConfiguration())
        .set(
            PipelineOptions.AUTO_WATERMARK_INTERVAL,
            PipelineOptions.AUTO_WATERMARK_INTERVAL.defaultValue());
    return factory(DynamicTableSourceFactory.class, context, options)
        .createDynamicTableSource(withOptions(context, options));
  }

  static DynamicTableSink sink(Context context, Map<String, String> options) {
    return factory(DynamicTableSinkFactory.class, context, options)
        .createDynamicTableSink(withOptions(context, options));
  }

  private static <F extends Factory> F factory(
      Class<F> kind, Context context, Map<String, String> options) {
    return FactoryUtil.discoverFactory(context.getClassLoader(), kind, options.get("connector"));
  }

  private static Context withOptions(Context context, Map<String, String> options) {
    return new FactoryUtil.DefaultDynamicTableContext(
        context.getObjectIdentifier(),
        context.getCatalogTable().copy(Tables.kafkaOptions(options)),
        Map.of(),
        context.getConfiguration(),
        context.getClassLoader(),
        context.isTemporary());
  }
}
