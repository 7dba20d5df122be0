package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Internals;
import dev.streamfiddle.engine.cells.Columns;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ObjectIdentifier;
import org.apache.flink.table.catalog.ResolvedCatalogBaseTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.catalog.UniqueConstraint;

/** A table or view as the catalog resolves it. */
public record TableDescription(
    String name,
    String kind,
    String connector,
    List<ColumnDescription> columns,
    List<String> primaryKey,
    WatermarkDescription watermark) {
  private static final String DEFAULT_DATABASE = "default_database";

  public record ColumnDescription(String name, String type, String origin, String expression) {}

  public record WatermarkDescription(String column, String expression) {}

  static TableDescription of(ObjectIdentifier id, ResolvedCatalogBaseTable<?> table) {
    ResolvedSchema schema = table.getResolvedSchema();
    boolean view = table.getTableKind() == CatalogBaseTable.TableKind.VIEW;
    return new TableDescription(
        id.getDatabaseName().equals(DEFAULT_DATABASE)
            ? id.getObjectName()
            : id.getDatabaseName() + "." + id.getObjectName(),
        view ? "view" : "table",
        view ? null : table.getOptions().get("connector"),
        schema.getColumns().stream().map(TableDescription::describe).toList(),
        schema.getPrimaryKey().map(UniqueConstraint::getColumns).orElse(List.of()),
        schema.getWatermarkSpecs().stream()
            .map(
                spec ->
                    new WatermarkDescription(
                        spec.getRowtimeAttribute(),
                        spec.getWatermarkExpression().asSummaryString()))
            .findFirst()
            .orElse(null));
  }

  private static ColumnDescription describe(Column column) {
    String type = Columns.typeName(column.getDataType().getLogicalType());
    if (column instanceof Column.ComputedColumn computed) {
      return new ColumnDescription(
          column.getName(), type, "computed", computed.getExpression().asSummaryString());
    }
    if (column instanceof Column.MetadataColumn metadata) {
      return new ColumnDescription(column.getName(), type, "metadata", RowLayout.keyOf(metadata));
    }
    return new ColumnDescription(column.getName(), type, "physical", null);
  }

  /** Flink takes a temporary table in a database that does not exist, but cannot list it. */
  private static Set<String> namesIn(CatalogManager catalogs, String catalog, String database) {
    if (catalogs.getCatalogOrError(catalog).databaseExists(database)) {
      return new TreeSet<>(catalogs.listTables(catalog, database));
    }
    Set<String> names = new TreeSet<>();
    for (Object key : Internals.read(catalogs, "temporaryTables", Map.class).keySet()) {
      if (key instanceof ObjectIdentifier id && id.getDatabaseName().equals(database)) {
        names.add(id.getObjectName());
      }
    }
    return names;
  }

  public static List<TableDescription> allIn(CatalogManager catalogs) {
    String catalog = catalogs.getCurrentCatalog();
    List<TableDescription> tables = new ArrayList<>();
    for (String database : new TreeSet<>(catalogs.listSchemas(catalog))) {
      for (String name : namesIn(catalogs, catalog, database)) {
        ObjectIdentifier id = ObjectIdentifier.of(catalog, database, name);
        try {
          tables.add(of(id, catalogs.getTableOrError(id).getResolvedTable()));
        } catch (ValidationException | TableException broken) {
          // A view whose table was dropped: Flink says so to whoever uses it.
          tables.add(new TableDescription(name, "view", null, List.of(), List.of(), null));
        }
      }
    }
    return tables;
  }
}
