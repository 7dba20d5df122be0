package dev.streamfiddle.engine.catalogs;

import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.flink.CatalogListing;
import dev.streamfiddle.engine.flink.Creations;
import dev.streamfiddle.engine.flink.version.Tables;
import dev.streamfiddle.engine.link.Refusal;
import java.util.HashMap;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.sql.parser.ddl.catalog.SqlCreateCatalog;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.CatalogDatabaseImpl;
import org.apache.flink.table.catalog.CatalogDescriptor;
import org.apache.flink.table.catalog.CatalogManager;
import org.apache.flink.table.catalog.ObjectPath;
import org.apache.flink.table.catalog.exceptions.DatabaseAlreadyExistException;

/** A session's catalogs. CREATE CATALOG ends here, so Flink never looks for a catalog's factory. */
public record StandInCatalogs(CatalogManager catalogs) {
  public StandInCatalogs {
    Tables.allowWithoutConnector(catalogs);
  }

  public void create(SqlCreateCatalog statement, StatementFacts.Catalog catalog) {
    String name = catalog.name();
    if (statement.isIfNotExists() && catalogs.getCatalog(name).isPresent()) {
      return;
    }
    if (catalog.type() == null) {
      throw new ValidationException(
          "The catalog " + name + " needs the option 'type', such as 'paimon' or 'hive'.");
    }
    CatalogListing.register(
        catalogs,
        new StandInCatalog(catalog),
        CatalogDescriptor.of(
            name,
            Configuration.fromMap(Creations.options(statement)),
            Creations.comment(statement)));
  }

  /** Call it before Flink is given the statement. */
  public void prepareFor(StatementFacts statement) {
    for (StatementFacts.Name name : statement.names) {
      List<String> path = name.path();
      switch (name.role()) {
        case USES -> assumeDatabase(path);
        case CREATES, REPLACES -> assumeDatabase(path.subList(0, path.size() - 1));
        case READS -> refuseSystemTable(path);
        default -> {}
      }
    }
  }

  /** A script from work does not create the databases that its catalog has had for years. */
  private void assumeDatabase(List<String> path) {
    StandInCatalog catalog = path.isEmpty() ? null : standIn(path, path.size() - 2);
    if (catalog == null) {
      return;
    }
    try {
      catalog.createDatabase(
          path.get(path.size() - 1), new CatalogDatabaseImpl(new HashMap<>(), null), true);
    } catch (DatabaseAlreadyExistException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Stores spell these `orders$snapshots`, or `catalog.database.orders.snapshots`. */
  private void refuseSystemTable(List<String> path) {
    int last = path.size() - 1;
    String own = path.get(last);
    boolean below = path.size() == 4;
    StandInCatalog catalog = standIn(path, below ? 0 : last - 2);
    if (catalog == null || (!below && own.indexOf('$') < 1)) {
      return;
    }
    int table = below ? 2 : last;
    String database = table == 0 ? catalogs.getCurrentDatabase() : path.get(table - 1);
    String owner = below ? path.get(table) : own.substring(0, own.indexOf('$'));
    if (catalog.tableExists(new ObjectPath(database, owner))
        && (below || !catalog.tableExists(new ObjectPath(database, own)))) {
      throw new Refusal(
          "%s is a system table of the store itself. The stand-in for this '%s' catalog keeps only the rows of %s."
              .formatted(below ? owner + "." + own : own, catalog.type(), owner));
    }
  }

  /** The catalog that `path` names at this place, or the one in use; null if it is in memory. */
  private StandInCatalog standIn(List<String> path, int place) {
    String name = place < 0 ? catalogs.getCurrentCatalog() : path.get(place);
    return catalogs.getCatalog(name).orElse(null) instanceof StandInCatalog catalog
            && catalog.outlivesSessions()
        ? catalog
        : null;
  }
}
