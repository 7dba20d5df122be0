package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.Handles;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.table.delegation.Planner;
import org.apache.flink.table.delegation.PlannerFactory;
import org.apache.flink.table.operations.ModifyOperation;
import org.apache.flink.table.planner.delegation.BatchPlanner;
import org.apache.flink.table.planner.delegation.DefaultPlannerFactory;
import org.apache.flink.table.planner.delegation.PlannerBase;
import org.apache.flink.table.planner.delegation.StreamPlanner;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNodeGraph;
import scala.collection.JavaConverters;
import scala.collection.Seq;

/** Makes Flink's own planners, which also hand what they have planned to a {@link Planning}. */
public final class WatchedPlannerFactory implements PlannerFactory {
  /** The handle of the statement's {@link Planning}. */
  public static final ConfigOption<String> PLANNING =
      ConfigOptions.key("streamfiddle.planning").stringType().noDefaultValue();

  @Override
  public Planner create(Context context) {
    RuntimeExecutionMode mode = context.getTableConfig().get(ExecutionOptions.RUNTIME_MODE);
    return switch (mode) {
      case STREAMING -> new Streaming(context);
      case BATCH -> new Batch(context);
      default -> new DefaultPlannerFactory().create(context);
    };
  }

  private static Optional<Planning> planningOf(PlannerBase planner) {
    return planner
        .getTableConfig()
        .getOptional(PLANNING)
        .flatMap(handle -> Handles.find(handle, Planning.class));
  }

  private static JobClock clockOf(PlannerBase planner) {
    return planningOf(planner).map(Planning::clock).orElse(null);
  }

  // Scala declares no varargs.
  @SuppressWarnings("overrides")
  private static final class Streaming extends StreamPlanner {
    Streaming(Context it) {
      super(
          it.getExecutor(),
          it.getTableConfig(),
          it.getModuleManager(),
          it.getFunctionCatalog(),
          it.getCatalogManager(),
          it.getClassLoader());
    }

    @Override
    public List<Transformation<?>> translate(List<ModifyOperation> operations) {
      return ClockCalls.planFor(clockOf(this), () -> super.translate(operations));
    }

    @Override
    public ExecNodeGraph translateToExecNodeGraph(Seq<RelNode> optimized, boolean compiled) {
      ExecNodeGraph graph = super.translateToExecNodeGraph(optimized, compiled);
      List<RelNode> roots = JavaConverters.seqAsJavaList(optimized);
      planningOf(this).ifPresent(planning -> planning.planned(graph, roots, getTableConfig()));
      return graph;
    }
  }

  @SuppressWarnings("overrides")
  private static final class Batch extends BatchPlanner {
    Batch(Context it) {
      super(
          it.getExecutor(),
          it.getTableConfig(),
          it.getModuleManager(),
          it.getFunctionCatalog(),
          it.getCatalogManager(),
          it.getClassLoader());
    }

    @Override
    public List<Transformation<?>> translate(List<ModifyOperation> operations) {
      return ClockCalls.planFor(clockOf(this), () -> super.translate(operations));
    }

    @Override
    public void beforeTranslation() {
      super.beforeTranslation();
      ClockCalls.setQueryStart(getTableConfig());
    }

    @Override
    public RelNode translateToRel(ModifyOperation operation) {
      RelNode rel = super.translateToRel(operation);
      planningOf(this).ifPresent(planning -> planning.beforeFolding(rel));
      return rel;
    }

    @Override
    public ExecNodeGraph translateToExecNodeGraph(Seq<RelNode> optimized, boolean compiled) {
      ExecNodeGraph graph = super.translateToExecNodeGraph(optimized, compiled);
      planningOf(this).ifPresent(planning -> planning.planned(graph, List.of(), getTableConfig()));
      return graph;
    }
  }

  @Override
  public String factoryIdentifier() {
    return PlannerFactory.DEFAULT_IDENTIFIER;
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
