package dev.streamfiddle.engine.facts;

import java.util.List;
import org.apache.flink.table.catalog.ObjectIdentifier;

/**
 * A table's name for the worker: bare in the default database, `database.table` in the rest of the
 * default catalog, and `catalog.database.table` in any other.
 */
public final class TableNames {
  private TableNames() {}

  public static String of(ObjectIdentifier id) {
    return of(id.toList());
  }

  /**
   * `path` begins with the catalog, the database and the table. An anonymous table has one part.
   */
  public static String of(List<String> path) {
    if (path.size() < 3) {
      return path.get(path.size() - 1);
    }
    if (!path.get(0).equals("default_catalog")) {
      return String.join(".", path.subList(0, 3));
    }
    return path.get(1).equals("default_database") ? path.get(2) : path.get(1) + "." + path.get(2);
  }
}
