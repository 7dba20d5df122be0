package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.facts.TableFacts;
import dev.streamfiddle.engine.faker.FakerTableFactory;
import dev.streamfiddle.engine.guard.StockConnectors;
import dev.streamfiddle.engine.link.WorkerLink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
  private final Map<Use, Binding> bindings = new HashMap<>();
  private Connections connections;

  record Use(String session, String role, TableFacts table) {}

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
   * gives. `options` replace the table's own for a stock or Kafka table.
   */
  record Binding(
      Provider provider,
      String message,
      List<String> kinds,
      boolean bounded,
      boolean lookup,
      Map<String, String> options) {
    boolean isUpsert() {
      return kinds.contains("+U") && !kinds.contains("-U");
    }

    ChangelogMode.Builder changelogMode() {
      ChangelogMode.Builder mode = ChangelogMode.newBuilder();
      kinds.forEach(kind -> mode.addContainedKind(RowLayout.kindOf(kind)));
      return mode;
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
    Use use = useOf("source", context);
    Binding binding = bind(use);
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
            use.table().name(),
            context.getCatalogTable().getResolvedSchema(),
            binding.changelogMode().keyOnlyDeletes(binding.isUpsert()).build(),
            binding.bounded(),
            connections);
    return binding.lookup() ? new FeedTableSource.WithLookup(setup) : new FeedTableSource(setup);
  }

  @Override
  public DynamicTableSink createDynamicTableSink(Context context) {
    Use use = useOf("sink", context);
    Binding binding = bind(use);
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
          use.table().name(),
          KafkaTables.sink(context, binding.options()),
          context.getPhysicalRowDataType(),
          connections);
    }
    return new CaptureTableSink(
        use.table().name(),
        context.getCatalogTable(),
        binding.kinds() == null ? null : binding.changelogMode().build(),
        connections);
  }

  private Use useOf(String role, Context context) {
    ResolvedCatalogTable table = context.getCatalogTable();
    return new Use(session, role, TableFacts.of(context.getObjectIdentifier(), table));
  }

  private Binding bind(Use use) {
    Binding binding = bindings.computeIfAbsent(use, it -> link.ask("bind", it, Binding.class));
    if (binding.provider() == Provider.INVALID) {
      throw new ValidationException(binding.message());
    }
    return binding;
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
