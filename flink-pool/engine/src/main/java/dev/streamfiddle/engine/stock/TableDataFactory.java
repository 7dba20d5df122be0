package dev.streamfiddle.engine.stock;

import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.types.logical.RowType;

/**
 * The one connector that the stock gateway is given, so that it can run a fiddle's tables. It
 * ignores their own options. No service file names it, so an engine never finds it.
 */
public final class TableDataFactory implements DynamicTableSourceFactory, DynamicTableSinkFactory {
  /** As {@link Changes} reads them. */
  private static final ConfigOption<String> ROWS =
      ConfigOptions.key("rows").stringType().noDefaultValue();

  /** The last turn of any table in the job, if rows arrive in {@link Turns}. */
  private static final ConfigOption<Integer> TURNS =
      ConfigOptions.key("turns").intType().defaultValue(0);

  @Override
  public String factoryIdentifier() {
    return "table-data";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of(ROWS, TURNS);
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    Configuration options = Configuration.fromMap(context.getCatalogTable().getOptions());
    return new TableDataSource(
        context.getCatalogTable().getResolvedSchema(), options.get(ROWS), options.get(TURNS));
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return new PrintedSink((RowType) context.getPhysicalRowDataType().getLogicalType());
  }
}
