package dev.streamfiddle.engine.facts;

import dev.streamfiddle.engine.catalogs.StoreTable;
import dev.streamfiddle.engine.cells.Columns;
import dev.streamfiddle.engine.flink.CatalogListing;
import dev.streamfiddle.engine.flink.Expressions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogBaseTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.types.logical.LogicalType;

/** A table or view as the catalog resolves it, with what LIKE, ALTER and hints have made of it. */
public record TableFacts(
    String name,
    String kind,
    String connector,
    Map<String, String> options,
    List<ColumnFacts> columns,
    List<String> primaryKey,
    Watermark watermark) {

  public record ColumnFacts(
      String name,
      String type,
      Map<String, Object> logicalType,
      String origin,
      String expression,
      @JsonInclude(JsonInclude.Include.NON_NULL) Expression formula) {}

  public record Watermark(String column, String expression, Expression formula) {}

  public static TableFacts of(ObjectIdentifier id, ResolvedCatalogBaseTable<?> table) {
    String name = TableNames.of(id);
    ResolvedSchema schema = table.getResolvedSchema();
    boolean view = table.getTableKind() == CatalogBaseTable.TableKind.VIEW;
    Map<String, String> options = view ? Map.of() : new TreeMap<>(table.getOptions());
    List<String> stored =
        schema.getColumns().stream()
            .filter(column -> !(column instanceof Column.ComputedColumn))
            .map(Column::getName)
            .toList();
    return new TableFacts(
        name,
        view ? "view" : "table",
        options.getOrDefault(
            "connector", table.getOrigin() instanceof StoreTable own ? own.connector() : null),
        options,
        schema.getColumns().stream().map(column -> describe(column, name, stored)).toList(),
        schema.getPrimaryKey().map(UniqueConstraint::getColumns).orElse(List.of()),
        schema.getWatermarkSpecs().stream()
            .map(
                spec ->
                    new Watermark(
                        spec.getRowtimeAttribute(),
                        spec.getWatermarkExpression().asSummaryString(),
                        Expressions.of(
                            spec.getWatermarkExpression(), name, schema.getColumnNames())))
            .findFirst()
            .orElse(null));
  }

  private static ColumnFacts describe(Column column, String table, List<String> stored) {
    LogicalType logical = column.getDataType().getLogicalType();
    String origin = "physical";
    String expression = null;
    Expression formula = null;
    if (column instanceof Column.ComputedColumn computed) {
      ResolvedExpression resolved = computed.getExpression();
      origin = "computed";
      expression = resolved.asSummaryString();
      formula = Expressions.of(resolved, table, stored);
    } else if (column instanceof Column.MetadataColumn metadata) {
      origin = "metadata";
      expression = metadata.getMetadataKey().orElse(metadata.getName());
    }
    return new ColumnFacts(
        column.getName(),
        Columns.typeName(logical),
        TypeFacts.of(logical),
        origin,
        expression,
        formula);
  }

  public static List<TableFacts> allIn(CatalogManager catalogs) {
    return new TreeSet<>(catalogs.listSchemas())
        .stream().flatMap(catalog -> allIn(catalogs, catalog).stream()).toList();
  }

  private static List<TableFacts> allIn(CatalogManager catalogs, String catalog) {
    List<TableFacts> tables = new ArrayList<>();
    for (String database : new TreeSet<>(catalogs.listSchemas(catalog))) {
      for (String name : CatalogListing.namesIn(catalogs, catalog, database)) {
        ObjectIdentifier id = ObjectIdentifier.of(catalog, database, name);
        try {
          tables.add(of(id, catalogs.getTableOrError(id).getResolvedTable()));
        } catch (ValidationException | TableException broken) {
          // A view whose table was dropped: Flink says so to whoever uses it.
          tables.add(
              new TableFacts(
                  TableNames.of(id), "view", null, Map.of(), List.of(), List.of(), null));
        }
      }
    }
    return tables;
  }
}
