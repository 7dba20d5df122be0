package dev.streamfiddle.engine.flink;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.ObjectIdentifier;

/** The names in one database of a session's catalog. */
public final class CatalogListing {
  private CatalogListing() {}

  /** Flink takes a temporary table in a database that does not exist, but cannot list it. */
  public static Set<String> namesIn(CatalogManager catalogs, String catalog, String database) {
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
}
