package dev.streamfiddle.engine.flink.version;

import java.time.ZoneId;
import java.util.Map;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.generated.WatermarkGenerator;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.util.function.FunctionWithException;

/** What a table of ours needs from the catalog and the planner. */
public final class Tables {
  private Tables() {}

  /** Lets the default catalog hold tables that name no connector. */
  public static void allowWithoutConnector(CatalogManager catalogs) {}

  /** An upsert source's deletes may hold only the key. */
  public static ChangelogMode sourceMode(ChangelogMode.Builder kinds, boolean upsert) {
    return kinds.keyOnlyDeletes(upsert).build();
  }

  /** Those of a real topic, whose class names the worker has written as this connector has them. */
  public static Map<String, String> kafkaOptions(Map<String, String> options) {
    return options;
  }

  /** Gives a source row's event time, or null. */
  public static FunctionWithException<RowData, Long, Exception> eventTime(
      WatermarkGenerator generated, ResolvedSchema schema, RowType row, ZoneId zone) {
    return data -> {
      long time = generated.extractTimestamp(data);
      return time == Long.MIN_VALUE ? null : time;
    };
  }
}
