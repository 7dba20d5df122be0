package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.connectors.RealTable;
import dev.streamfiddle.engine.connectors.SinkRules;
import dev.streamfiddle.engine.facts.TableFacts;
import dev.streamfiddle.engine.faker.FakerTableFactory;
import dev.streamfiddle.engine.flink.version.Tables;
import dev.streamfiddle.engine.guard.StockConnectors;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.connector.sink.DynamicTableSink;
import org.apache.flink.table.connector.source.DynamicTableSource;
import org.apache.flink.table.factories.DynamicTableSinkFactory;
import org.apache.flink.table.factories.DynamicTableSourceFactory;
import org.apache.flink.table.factories.FactoryUtil;
import org.apache.flink.table.module.Module;
import org.apache.flink.table.types.logical.RowType;

/**
 * Stands at the head of a session's modules, so that Flink asks it for every source and sink,
 * whatever the connector. It asks the worker in turn what should serve the table.
 */
public final class TableModule
    implements Module, DynamicTableSourceFactory, DynamicTableSinkFactory {
  private final WorkerLink link;
  private final String session;
  private final Map<Key, Bound> bindings = new HashMap<>();
  private Connections connections;

  record Use(String session, String role, TableFacts table, RealTable.Facts real) {}

  private record Key(String role, TableFacts table) {}

  /** `real` is null where the engine lacks the table's connector. */
  private record Bound(String table, Binding binding, RealTable real) {}

  public enum Provider {
    /** Flink's own datagen, print or blackhole. */
    STOCK,
    FAKER,
    /** A real topic that the operator has opened. */
    KAFKA,
    /** The worker supplies or keeps the rows. */
    WORKER,
    /** The real connector would refuse this use, for the reason in `message`. */
    INVALID
  }

  /**
   * `kinds` are the changes that the table holds; null for a sink that takes whatever the query
   * gives. With `offered`, a sink asks only for those of them that the query gives. With
   * `heldToReal`, what the real connector refuses fails. `options` replace the table's own for a
   * stock or Kafka table.
   */
  record Binding(
      Provider provider,
      String message,
      List<String> kinds,
      boolean bounded,
      boolean lookup,
      boolean offered,
      boolean heldToReal,
      List<String> rowLevel,
      Map<String, String> options) {
    boolean isUpsert() {
      return kinds.contains("+U") && !kinds.contains("-U");
    }

    ChangelogMode.Builder changelogMode() {
      ChangelogMode.Builder mode = ChangelogMode.newBuilder();
      kinds.forEach(kind -> mode.addContainedKind(RowLayout.kindOf(kind)));
      return mode;
    }

    ChangelogMode accepts(ChangelogMode requested) {
      if (kinds == null) {
        return requested;
      }
      ChangelogMode.Builder mode = ChangelogMode.newBuilder();
      kinds.stream()
          .map(RowLayout::kindOf)
          .filter(kind -> !offered || requested.contains(kind))
          .forEach(mode::addContainedKind);
      return mode.build();
    }
  }

  public TableModule(WorkerLink link, String session) {
    this.link = link;
    this.session = session;
  }

  /** Begins a statement. */
  public <C extends Connections> C use(C statement) {
    connections = statement;
    bindings.clear();
    return statement;
  }

  @Override
  public DynamicTableSource createDynamicTableSource(Context context) {
    Bound bound = bind("source", context, RealTable::source);
    Binding binding = bound.binding();
    if (binding.provider() == Provider.STOCK) {
      return FactoryUtil.createDynamicTableSource(
          null,
          context.getObjectIdentifier(),
          admitStock(context, binding),
          Map.of(),
          context.getConfiguration(),
          context.getClassLoader(),
          context.isTemporary());
    }
    if (binding.provider() == Provider.FAKER) {
      return new FakerTableFactory().createDynamicTableSource(context);
    }
    if (binding.provider() == Provider.KAFKA) {
      return KafkaTables.source(context, binding.options());
    }
    FeedTableSource.Setup setup =
        new FeedTableSource.Setup(
            bound.table(),
            context.getCatalogTable().getResolvedSchema(),
            Tables.sourceMode(binding.changelogMode(), binding.isUpsert()),
            binding.bounded(),
            connections);
    return binding.lookup() ? new FeedTableSource.WithLookup(setup) : new FeedTableSource(setup);
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    Bound bound = bind("sink", context, RealTable::sink);
    Binding binding = bound.binding();
    if (binding.provider() == Provider.STOCK) {
      // Only for Flink's word on the options: the rows go to the run, not to standard output.
      FactoryUtil.createDynamicTableSink(
          null,
          context.getObjectIdentifier(),
          admitStock(context, binding),
          Map.of(),
          context.getConfiguration(),
          context.getClassLoader(),
          context.isTemporary());
    }
    if (binding.provider() == Provider.KAFKA) {
      return new TopicTableSink(
          bound.table(),
          KafkaTables.sink(context, binding.options()),
          context.getPhysicalRowDataType(),
          connections);
    }
    SinkRules rules = binding.heldToReal() ? bound.real().sinkRules() : binding::accepts;
    return RowLevelSink.around(
        new CaptureTableSink(bound.table(), context.getCatalogTable(), rules, connections),
        context.getCatalogTable(),
        binding.rowLevel());
  }

  private Bound bind(String role, Context context, Function<Context, RealTable> askReal) {
    TableFacts table = TableFacts.of(context.getObjectIdentifier(), context.getCatalogTable());
    Bound bound =
        bindings.computeIfAbsent(
            new Key(role, table),
            key -> {
              RealTable real = askReal.apply(context);
              Use use = new Use(session, role, table, real == null ? null : real.facts());
              return new Bound(table.name(), link.ask("bind", use, Binding.class), real);
            });
    if (bound.binding().provider() == Provider.INVALID) {
      throw new ValidationException(bound.binding().message());
    }
    if (bound.binding().heldToReal()) {
      bound.real().admit();
    }
    return bound;
  }

  private static ResolvedCatalogTable admitStock(Context context, Binding binding) {
    StockConnectors.admit(
        binding.options(), (RowType) context.getPhysicalRowDataType().getLogicalType());
    return context.getCatalogTable().copy(binding.options());
  }

  @Override
  public Optional<DynamicTableSourceFactory> getTableSourceFactory() {
    return Optional.of(this);
  }

  @Override
  public Optional<DynamicTableSinkFactory> getTableSinkFactory() {
    return Optional.of(this);
  }

  @Override
  public String factoryIdentifier() {
    return "streamfiddle";
  }

  @Override
  public Set<ConfigOption<?>> requiredOptions() {
    return Set.of();
  }

  @Override
  public Set<ConfigOption<?>> optionalOptions() {
    return Set.of();
  }
}
