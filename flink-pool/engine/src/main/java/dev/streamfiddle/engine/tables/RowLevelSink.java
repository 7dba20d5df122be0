package dev.streamfiddle.engine.tables;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.Column;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.TableDistribution;
import org.apache.flink.table.catalog.UniqueConstraint;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.RowLevelModificationScanContext;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.sink.abilities.SupportsBucketing;
import org.apache.flink.table.connector.sink.abilities.SupportsOverwrite;
import org.apache.flink.table.connector.sink.abilities.SupportsPartitioning;
import org.apache.flink.table.connector.sink.abilities.SupportsRowLevelDelete;
import org.apache.flink.table.connector.sink.abilities.SupportsRowLevelUpdate;
import org.apache.flink.table.connector.sink.abilities.SupportsTruncate;
import org.apache.flink.table.connector.sink.abilities.SupportsWritingMetadata;
import org.apache.flink.table.types.DataType;

/**
 * The sink of a store that takes UPDATE and DELETE. Flink plans each as a job that writes the rows
 * it changes, as +U or -D, and the table's key does the rest.
 */
class RowLevelSink
    implements DynamicTableSink,
        SupportsRowLevelUpdate,
        SupportsRowLevelDelete,
        SupportsWritingMetadata,
        SupportsPartitioning,
        SupportsOverwrite,
        SupportsBucketing {
  private final CaptureTableSink sink;
  private final ResolvedCatalogTable table;

  private RowLevelSink(CaptureTableSink sink, ResolvedCatalogTable table) {
    this.sink = sink;
    this.table = table;
  }

  /** Flink tells by a sink's class which statements it takes, and refuses the others itself. */
  static DynamicTableSink around(
      CaptureTableSink sink, ResolvedCatalogTable table, List<String> statements) {
    if (statements == null || statements.isEmpty()) {
      return sink;
    }
    return statements.contains("truncate")
        ? new Truncating(sink, table)
        : new RowLevelSink(sink, table);
  }

  private static final class Truncating extends RowLevelSink implements SupportsTruncate {
    Truncating(CaptureTableSink sink, ResolvedCatalogTable table) {
      super(sink, table);
    }

    /** The worker holds the rows, and empties the table once Flink has taken the statement. */
    @Override
    public void executeTruncation() {}
  }

  @Override
  public RowLevelUpdateInfo applyRowLevelUpdate(
      List<Column> updated, RowLevelModificationScanContext scan) {
    List<String> key = keyFor("UPDATE");
    for (Column column : updated) {
      if (key.contains(column.getName())) {
        throw new ValidationException(
            "UPDATE cannot set %s, which is part of the primary key of %s. DELETE the row and insert another."
                .formatted(column.getName(), asSummaryString()));
      }
    }
    return new RowLevelUpdateInfo() {
      @Override
      public Optional<List<Column>> requiredColumns() {
        return storedColumns();
      }
    };
  }

  @Override
  public RowLevelDeleteInfo applyRowLevelDelete(RowLevelModificationScanContext scan) {
    keyFor("DELETE");
    return new RowLevelDeleteInfo() {
      @Override
      public Optional<List<Column>> requiredColumns() {
        return storedColumns();
      }
    };
  }

  private List<String> keyFor(String statement) {
    return table
        .getResolvedSchema()
        .getPrimaryKey()
        .map(UniqueConstraint::getColumns)
        .orElseThrow(
            () ->
                new ValidationException(
                    "%s needs a PRIMARY KEY, and %s has none."
                        .formatted(statement, asSummaryString())));
  }

  private Optional<List<Column>> storedColumns() {
    return Optional.of(
        table.getResolvedSchema().getColumns().stream().filter(Column::isPhysical).toList());
  }

  @Override
  public ChangelogMode getChangelogMode(ChangelogMode requested) {
    return sink.getChangelogMode(requested);
  }

  @Override
  public SinkRuntimeProvider getSinkRuntimeProvider(Context context) {
    return sink.getSinkRuntimeProvider(context);
  }

  @Override
  public Map<String, DataType> listWritableMetadata() {
    return sink.listWritableMetadata();
  }

  @Override
  public void applyWritableMetadata(List<String> keys, DataType consumed) {
    sink.applyWritableMetadata(keys, consumed);
  }

  @Override
  public void applyStaticPartition(Map<String, String> values) {
    sink.applyStaticPartition(values);
  }

  @Override
  public void applyOverwrite(boolean replaces) {
    sink.applyOverwrite(replaces);
  }

  @Override
  public Set<TableDistribution.Kind> listAlgorithms() {
    return sink.listAlgorithms();
  }

  @Override
  public boolean requiresBucketCount() {
    return sink.requiresBucketCount();
  }

  /** TRUNCATE is not planned, so it never meets a copy. */
  @Override
  public DynamicTableSink copy() {
    return new RowLevelSink((CaptureTableSink) sink.copy(), table);
  }

  @Override
  public String asSummaryString() {
    return sink.asSummaryString();
  }
}
