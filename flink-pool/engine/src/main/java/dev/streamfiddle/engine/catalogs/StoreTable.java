package dev.streamfiddle.engine.catalogs;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.table.api.Schema;
import org.apache.flink.table.catalog.CatalogBaseTable;
import org.apache.flink.table.catalog.CatalogTable;
import org.apache.flink.table.catalog.TableDistribution;

/**
 * A table of a store's own catalog. Its connector is in no option, so LIKE does not pass it on and
 * SHOW CREATE TABLE does not give it.
 */
public record StoreTable(CatalogTable table, String connector) implements CatalogTable {
  @Override
  public Schema getUnresolvedSchema() {
    return table.getUnresolvedSchema();
  }

  @Override
  public Map<String, String> getOptions() {
    return table.getOptions();
  }

  @Override
  public boolean isPartitioned() {
    return table.isPartitioned();
  }

  @Override
  public List<String> getPartitionKeys() {
    return table.getPartitionKeys();
  }

  @Override
  public Optional<TableDistribution> getDistribution() {
    return table.getDistribution();
  }

  @Override
  public String getComment() {
    return table.getComment();
  }

  @Override
  public Optional<String> getDescription() {
    return table.getDescription();
  }

  @Override
  public Optional<String> getDetailedDescription() {
    return table.getDetailedDescription();
  }

  @Override
  public CatalogTable copy(Map<String, String> options) {
    return new StoreTable(table.copy(options), connector);
  }

  @Override
  public CatalogBaseTable copy() {
    return new StoreTable((CatalogTable) table.copy(), connector);
  }
}
