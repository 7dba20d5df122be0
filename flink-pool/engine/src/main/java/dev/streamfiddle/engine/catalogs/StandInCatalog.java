package dev.streamfiddle.engine.catalogs;

import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.link.Refusal;
import java.util.Map;
import java.util.Set;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.GenericInMemoryCatalog;
import org.apache.flink.table.catalog.ObjectPath;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.exceptions.DatabaseNotExistException;
import org.apache.flink.table.catalog.exceptions.TableAlreadyExistException;
import org.apache.flink.table.catalog.exceptions.TableNotExistException;

/** Takes the place of a catalog of any type. It knows no address, and starts empty. */
public final class StandInCatalog extends GenericInMemoryCatalog {
  /** By a catalog's type, the connector of its tables where they name none. */
  private static final Map<String, String> CONNECTORS =
      Map.of(
          "paimon", "paimon",
          "table-store", "paimon",
          "iceberg", "iceberg",
          "hudi", "hudi",
          "fluss", "fluss",
          "jdbc", "jdbc");

  /** These refuse a table of another connector. */
  private static final Set<String> EXCLUSIVE = Set.of("paimon", "fluss");

  private final String type;

  StandInCatalog(StatementFacts.Catalog catalog) {
    super(catalog.name(), catalog.database());
    type = catalog.type();
  }

  /** The database that USE CATALOG leads to. */
  public static String defaultDatabase(Map<String, String> options) {
    return options.getOrDefault(
        "default-database", "fluss".equals(options.get("type")) ? "fluss" : DEFAULT_DB);
  }

  String type() {
    return type;
  }

  /** The real one lives outside Flink, and may hold what the script does not create. */
  boolean outlivesSessions() {
    return !type.equals("generic_in_memory");
  }

  /** Flink 1.20 asks. It would look for a store of its own for each table without a connector. */
  public boolean supportsManagedTable() {
    return false;
  }

  @Override
  public void createTable(ObjectPath path, CatalogBaseTable table, boolean ignoreIfExists)
      throws TableAlreadyExistException, DatabaseNotExistException {
    String connector = table.getOptions().getOrDefault("connector", type);
    if (EXCLUSIVE.contains(type) && !connector.equals(type)) {
      throw new ValidationException(
          "A '%s' catalog holds only its own tables, and %s has the connector '%s'. Declare it with CREATE TEMPORARY TABLE."
              .formatted(type, path.getObjectName(), connector));
    }
    super.createTable(path, table, ignoreIfExists);
  }

  @Override
  public CatalogBaseTable getTable(ObjectPath path) throws TableNotExistException {
    CatalogBaseTable found = super.getTable(path);
    String connector = CONNECTORS.get(type);
    return connector != null && found instanceof ResolvedCatalogTable table
        ? new ResolvedCatalogTable(
            new StoreTable(table.getOrigin(), connector), table.getResolvedSchema())
        : found;
  }

  @Override
  public CatalogBaseTable getTable(ObjectPath path, long timestamp) {
    throw new Refusal(
        "Time travel is a feature of the store itself, and the stand-in for %s keeps no snapshots of %s. Remove FOR SYSTEM_TIME AS OF to read its latest rows."
            .formatted(getName(), path.getObjectName()));
  }
}
