package dev.streamfiddle.engine.flink;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.connector.source.abilities.SupportsPartitionPushDown;
import org.apache.flink.table.connector.source.abilities.SupportsProjectionPushDown;
import org.apache.flink.table.factories.DynamicTableFactory.Context;
import org.apache.flink.table.planner.connectors.DynamicSinkUtils;
import org.apache.flink.table.planner.connectors.DynamicSourceUtils;
import org.apache.flink.table.runtime.connector.sink.SinkRuntimeProviderContext;
import org.apache.flink.table.runtime.connector.source.ScanRuntimeProviderContext;

/**
 * Puts a real source or sink through the planner's own checks of metadata, partitions, buckets and
 * boundedness. A runtime provider is built, as it checks more, but is never opened.
 */
public final class ConnectorChecks {
  private ConnectorChecks() {}

  public static void admit(ScanTableSource source, Context table) {
    if (source instanceof SupportsPartitionPushDown files) {
      // It would otherwise list its folders.
      files.applyPartitions(List.of());
    }
    DynamicSourceUtils.prepareDynamicSource(
        nameOf(table),
        table.getCatalogTable(),
        source,
        isBatch(table),
        table.getConfiguration(),
        new ArrayList<>());
    // A query may leave out the very column that such a source could not read.
    if (!(source instanceof SupportsProjectionPushDown)) {
      source.getScanRuntimeProvider(ScanRuntimeProviderContext.INSTANCE);
    }
  }

  public static void admit(DynamicTableSink sink, Context table) {
    prepare(sink, table, false);
    sink.getSinkRuntimeProvider(new SinkRuntimeProviderContext(isBatch(table)));
  }

  public static void admitOverwrite(DynamicTableSink sink, Context table) {
    prepare(sink.copy(), table, true);
    if (!isBatch(table)) {
      // Only the file sink gets this far. It says so as it builds its writers, which open files.
      throw new IllegalStateException("Streaming mode not support overwrite.");
    }
  }

  private static void prepare(DynamicTableSink sink, Context table, boolean overwrite) {
    try {
      Method prepare =
          Stream.of(DynamicSinkUtils.class.getDeclaredMethods())
              .filter(method -> method.getName().equals("prepareDynamicSink"))
              .findFirst()
              .orElseThrow(NoSuchMethodException::new);
      prepare.setAccessible(true);
      Object[] arguments = {
        nameOf(table), Map.of(), overwrite, sink, table.getCatalogTable(), new ArrayList<>()
      };
      // Later versions also take the columns that an INSERT names, or null for all.
      prepare.invoke(null, Arrays.copyOf(arguments, prepare.getParameterCount()));
    } catch (InvocationTargetException refused) {
      throw ExceptionUtils.<RuntimeException>rethrow(refused.getCause());
    } catch (ReflectiveOperationException moved) {
      throw new LinkageError("Flink prepares its sinks elsewhere now.", moved);
    }
  }

  private static String nameOf(Context table) {
    return table.getObjectIdentifier().asSummaryString();
  }

  private static boolean isBatch(Context table) {
    return table.getConfiguration().get(ExecutionOptions.RUNTIME_MODE)
        == RuntimeExecutionMode.BATCH;
  }
}
