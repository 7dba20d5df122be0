package dev.streamfiddle.engine.faker;

import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.types.logical.RowType;

/** The {@code faker} connector. Like flink-faker, it passes over options that it does not know. */
public final class FakerTableFactory implements DynamicTableSourceFactory {
  private static final ConfigOption<Long> ROWS_PER_SECOND =
      ConfigOptions.key("rows-per-second").longType().defaultValue(10_000L);
  private static final ConfigOption<Long> NUMBER_OF_ROWS =
      ConfigOptions.key("number-of-rows").longType().defaultValue(FakerTableSource.ENDLESS);

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    Configuration options = Configuration.fromMap(context.getCatalogTable().getOptions());
    FakeRows.Recipe recipe =
        new FakeRows.Recipe((RowType) context.getPhysicalRowDataType().getLogicalType(), options);
    // One row now, so that a bad expression fails the statement rather than the job.
    new FakeRows(recipe).next();
    return new FakerTableSource(
        recipe, positive(options, ROWS_PER_SECOND), positive(options, NUMBER_OF_ROWS));
  }

  private static long positive(Configuration options, ConfigOption<Long> option) {
    long value = options.get(option);
    if (value < 1) {
      throw FakeRows.invalid(option.key(), "It must be at least 1.");
    }
    return value;
  }

  @Override
  public String factoryIdentifier() {
    return "faker";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of(ROWS_PER_SECOND, NUMBER_OF_ROWS);
  }
}
