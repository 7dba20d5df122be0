package dev.streamfiddle.engine.connectors;

import dev.streamfiddle.engine.flink.ConnectorChecks;
import dev.streamfiddle.engine.link.Failure;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.LookupTableSource;
import org.apache.flink.table.connector.source.ScanTableSource;
import org.apache.flink.table.factories.DynamicTableFactory.Context;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.types.RowKind;

/**
 * What the real connector makes of one table. Its source or sink is built and questioned, but never
 * given to the planner, so none of it gets into a job.
 */
public final class RealTable {
  private final Context context;
  private RuntimeException refusal;
  private ChangelogMode changes;
  private boolean lookup;
  private DynamicTableSink sink;

  /** `kinds` is null if the connector refused before it could tell. */
  public record Facts(Failure refusal, List<String> kinds, boolean lookup) {}

  private RealTable(Context context) {
    this.context = context;
  }

  /** Null where the engine lacks the connector, or a format or dialect that production may have. */
  public static RealTable source(Context table) {
    return ask(table, "source for reading", RealTable::buildSource);
  }

  /** Null as for {@link #source}. */
  public static RealTable sink(Context table) {
    return ask(table, "sink for writing", RealTable::buildSink);
  }

  private static RealTable ask(Context table, String use, BiConsumer<RealTable, String> build) {
    Map<String, String> options = KnownConnectors.toJudge(table.getCatalogTable().getOptions());
    if (options == null) {
      return null;
    }
    RealTable real = new RealTable(ConnectorJars.contextFor(table, options));
    return ConnectorJars.within(
        () -> {
          try {
            build.accept(real, options.get("connector"));
          } catch (RuntimeException refused) {
            // FactoryUtil's own wrapper would go on to list the inert options.
            String name = table.getObjectIdentifier().asSummaryString();
            real.refusal =
                new ValidationException(
                    "Unable to create a " + use + " table '" + name + "'.", refused);
          }
          return real;
        });
  }

  private void buildSource(String connector) {
    ScanTableSource source =
        (ScanTableSource)
            ConnectorJars.factory(DynamicTableSourceFactory.class, connector)
                .createDynamicTableSource(context);
    changes = source.getChangelogMode();
    lookup = source instanceof LookupTableSource;
    ConnectorChecks.admit(source, context);
  }

  private void buildSink(String connector) {
    sink =
        ConnectorJars.factory(DynamicTableSinkFactory.class, connector)
            .createDynamicTableSink(context);
    changes = sink.getChangelogMode(ChangelogMode.insertOnly());
    ConnectorChecks.admit(sink, context);
  }

  public Facts facts() {
    return new Facts(
        refusal == null ? null : Failure.of(refusal),
        changes == null
            ? null
            : changes.getContainedKinds().stream().sorted().map(RowKind::shortString).toList(),
        lookup);
  }

  /** Throws what the connector threw. */
  public void admit() {
    if (refusal != null) {
      throw refusal;
    }
  }

  public SinkRules sinkRules() {
    return new SinkRules() {
      @Override
      public ChangelogMode accepts(ChangelogMode requested) {
        return sink.getChangelogMode(requested);
      }

      @Override
      public void admitOverwrite() {
        ConnectorChecks.admitOverwrite(sink, context);
      }
    };
  }
}
