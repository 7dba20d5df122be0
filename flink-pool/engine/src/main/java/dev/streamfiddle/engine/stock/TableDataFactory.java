package dev.streamfiddle.engine.stock;

import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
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
  /** A JSON array of changes: a `kind`, and `values` by column name. */
  private static final ConfigOption<String> ROWS =
      ConfigOptions.key("rows").stringType().noDefaultValue();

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
    return Set.of(ROWS);
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    return new TableDataSource(
        context.getCatalogTable().getResolvedSchema(),
        context.getCatalogTable().getOptions().get(ROWS.key()));
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    return new PrintedSink((RowType) context.getPhysicalRowDataType().getLogicalType());
  }
}
