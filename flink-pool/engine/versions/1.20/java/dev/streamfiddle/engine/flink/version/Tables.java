package dev.streamfiddle.engine.flink.version;

import dev.streamfiddle.engine.flink.GeneratedWatermarks;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.reflect.FieldUtils;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.catalog.Catalog;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.GenericInMemoryCatalog;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.planner.codegen.WatermarkGeneratorCodeGenerator;
import org.apache.flink.table.planner.expressions.RexNodeExpression;
import org.apache.flink.table.runtime.generated.GeneratedWatermarkGenerator;
import org.apache.flink.table.runtime.generated.GeneratedWatermarkGeneratorSupplier;
import org.apache.flink.table.runtime.generated.WatermarkGenerator;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;
import org.apache.flink.util.function.FunctionWithException;
import scala.Option;

/** What a table of ours needs from the catalog and the planner. */
public final class Tables {
  private static final String RELOCATED_KAFKA = "org.apache.flink.kafka.shaded.";

  private Tables() {}

  /** The stock catalog would take them for managed tables, and look for a store to keep them. */
  @SuppressWarnings("unchecked")
  public static void allowWithoutConnector(CatalogManager catalogs) {
    String name = catalogs.getBuiltInCatalogName();
    Catalog unmanaged =
        new GenericInMemoryCatalog(name, catalogs.getBuiltInDatabaseName()) {
          @Override
          public boolean supportsManagedTable() {
            return false;
          }
        };
    try {
      ((Map<String, Catalog>) FieldUtils.readField(catalogs, "catalogs", true))
          .put(name, unmanaged);
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  /** This version takes the deletes of every upsert source to hold only the key. */
  public static ChangelogMode sourceMode(ChangelogMode.Builder kinds, boolean upsert) {
    return kinds.build();
  }

  /** This version's connector uses Kafka's client under its own package name. */
  public static Map<String, String> kafkaOptions(Map<String, String> options) {
    Map<String, String> plain = new HashMap<>(options);
    plain.replaceAll((key, value) -> StringUtils.removeStart(value, RELOCATED_KAFKA));
    return plain;
  }

  /** The generated code gives only the watermark, so a computed time gets code of its own. */
  public static FunctionWithException<RowData, Long, Exception> eventTime(
      WatermarkGenerator generated, ResolvedSchema schema, RowType row, ZoneId zone) {
    String name = schema.getWatermarkSpecs().get(0).getRowtimeAttribute();
    if (schema.getColumn(name).orElseThrow() instanceof Column.ComputedColumn computed) {
      RexNode time = ((RexNodeExpression) computed.getExpression()).getRexNode();
      return compile(over(row, time, schema), row, zone)::currentWatermark;
    }
    int position = row.getFieldIndex(name);
    int precision = LogicalTypeChecks.getPrecision(row.getTypeAt(position));
    return data ->
        data.isNullAt(position) ? null : data.getTimestamp(position, precision).getMillisecond();
  }

  /** A computed column counts the others as they were declared, and a row has its metadata last. */
  private static RexNode over(RowType row, RexNode expression, ResolvedSchema schema) {
    List<Column> inputs =
        schema.getColumns().stream().filter(it -> !(it instanceof Column.ComputedColumn)).toList();
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef input) {
            return new RexInputRef(
                row.getFieldIndex(inputs.get(input.getIndex()).getName()), input.getType());
          }
        });
  }

  private static WatermarkGenerator compile(RexNode time, RowType row, ZoneId zone) {
    TableConfig config = TableConfig.getDefault();
    config.setLocalTimeZone(zone);
    ClassLoader loader = Thread.currentThread().getContextClassLoader();
    GeneratedWatermarkGenerator code =
        WatermarkGeneratorCodeGenerator.generateWatermarkGenerator(
            config, loader, row, time, Option.apply("context"));
    return GeneratedWatermarks.of(
            WatermarkStrategy.forGenerator(new GeneratedWatermarkGeneratorSupplier(code, null)))
        .code();
  }
}
