package dev.streamfiddle.engine.flink;

import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.flink.table.catalog.Catalog;
import org.apache.flink.table.catalog.CatalogDescriptor;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.CatalogStoreHolder;
import org.apache.flink.table.catalog.ObjectIdentifier;

/** What a session's catalogs hold, where Flink's own calls do not reach. */
public final class CatalogListing {
  private CatalogListing() {}

  /**
   * Adds a catalog that is already made. Flink keeps the descriptor for DESCRIBE CATALOG, and would
   * make a catalog from it only for ALTER CATALOG, which the guard refuses.
   */
  @SuppressWarnings("deprecation")
  public static void register(CatalogManager catalogs, Catalog made, CatalogDescriptor descriptor) {
    catalogs.registerCatalog(descriptor.getCatalogName(), made);
    Internals.read(catalogs, "catalogStoreHolder", CatalogStoreHolder.class)
        .catalogStore()
        .storeCatalog(descriptor.getCatalogName(), descriptor);
  }

  /** Flink takes a temporary table in a database that does not exist, but cannot list it. */
  public static Set<String> namesIn(CatalogManager catalogs, String catalog, String database) {
    if (catalogs.getCatalog(catalog).filter(it -> it.databaseExists(database)).isPresent()) {
      return new TreeSet<>(catalogs.listTables(catalog, database));
    }
    Set<String> names = new TreeSet<>();
    for (Object key : Internals.read(catalogs, "temporaryTables", Map.class).keySet()) {
      if (key instanceof ObjectIdentifier id
          && id.getCatalogName().equals(catalog)
          && id.getDatabaseName().equals(database)) {
        names.add(id.getObjectName());
      }
    }
    return names;
  }
}
