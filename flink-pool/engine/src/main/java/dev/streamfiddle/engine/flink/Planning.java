package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.state.StatePlan;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.rel.RelNode;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.SimpleOperatorFactory;
import org.apache.flink.streaming.api.operators.StreamOperatorFactory;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.connector.ChangelogMode;
import org.apache.flink.table.planner.analyze.FlinkStreamPlanAnalyzers;
import org.apache.flink.table.planner.analyze.PlanAnalyzer;
import org.apache.flink.table.planner.plan.nodes.FlinkRelNode;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNodeGraph;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecCalc;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecSink;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecValues;
import org.apache.flink.table.planner.plan.nodes.physical.stream.StreamPhysicalRel;
import org.apache.flink.table.planner.plan.utils.ChangelogPlanUtils;
import org.apache.flink.table.runtime.operators.sink.StreamRecordTimestampInserter;
import org.apache.flink.table.runtime.operators.sink.constraint.ConstraintEnforcer;
import org.apache.flink.types.RowKind;

/** What the planner made of one statement, in the one planning that its job needs anyway. */
public final class Planning implements AutoCloseable {
  private final String handle = Handles.add(this);

  /** Each follows its inputs. */
  private final List<ExecNode<?>> nodes = new ArrayList<>();

  private final Map<ExecNode<?>, ChangelogMode> modes = new IdentityHashMap<>();
  private final Map<ExecNode<?>, int[]> upsertKeys = new IdentityHashMap<>();
  private final Map<Integer, ExecNode<?>> byTransformation = new HashMap<>();

  /** The branches of a VALUES list are copies of a transformation, which share its factory. */
  private final Map<StreamOperatorFactory<?>, ExecNode<?>> byFactory = new IdentityHashMap<>();

  private List<RelNode> trees = List.of();
  private TableConfig config;
  private boolean foldsClock;
  private JobClock clock;

  public String handle() {
    return handle;
  }

  /** Call it before the statement is planned. */
  public void useClock(JobClock own) {
    clock = own;
  }

  /** Null for the wall clock. */
  public JobClock clock() {
    return clock;
  }

  /** A batch planner reads the clock itself, and leaves a constant in the plan. */
  void beforeFolding(RelNode logical) {
    foldsClock |= Chance.readsClockWhenPlanned(logical);
  }

  /** `physical` has a tree for each root of a streaming graph, of the same shape. */
  void planned(ExecNodeGraph graph, List<RelNode> physical, TableConfig settings) {
    config = settings;
    trees = physical;
    List<ExecNode<?>> roots = graph.getRootNodes();
    for (int root = 0; root < roots.size(); root++) {
      add(roots.get(root), physical.isEmpty() ? null : physical.get(root));
    }
  }

  private void add(ExecNode<?> node, RelNode rel) {
    if (modes.containsKey(node)) {
      return;
    }
    List<ExecEdge> edges = node.getInputEdges();
    for (int input = 0; input < edges.size(); input++) {
      add(edges.get(input).getSource(), rel == null ? null : rel.getInput(input));
    }
    RelNode emitter = rel != null && node instanceof CommonExecSink ? rel.getInput(0) : rel;
    modes.put(
        node,
        emitter instanceof StreamPhysicalRel streaming
            ? ChangelogPlanUtils.getChangelogMode(streaming).getOrElse(ChangelogMode::insertOnly)
            : ChangelogMode.insertOnly());
    if (emitter != null && UpsertKeys.areNeeded(modes.get(node))) {
      upsertKeys.put(node, UpsertKeys.of(emitter));
    }
    nodes.add(node);
  }

  /** A node owns its transformation and those before it that no earlier node owns. */
  void findOwners() {
    for (ExecNode<?> node : nodes) {
      Transformation<?> last = Internals.read(node, "transformation", Transformation.class);
      if (last != null) {
        own(last, node);
      }
    }
  }

  private void own(Transformation<?> transformation, ExecNode<?> node) {
    if (byTransformation.putIfAbsent(transformation.getId(), node) != null) {
      return;
    }
    if (transformation instanceof OneInputTransformation<?, ?> step) {
      byFactory.putIfAbsent(step.getOperatorFactory(), node);
    }
    transformation.getInputs().forEach(input -> own(input, node));
  }

  boolean isValues(Transformation<?> step) {
    return byTransformation.get(step.getId()) instanceof CommonExecValues;
  }

  /** It makes at most one row of each, and remembers nothing. */
  boolean isRowByRow(Transformation<?> step) {
    return step instanceof OneInputTransformation<?, ?> operator
        && (byTransformation.get(step.getId()) instanceof CommonExecCalc
            || helperKind(operator.getOperatorFactory()) != null);
  }

  /** The kinds of the operators that Flink puts in front of a node's own. */
  private static String helperKind(StreamOperatorFactory<?> factory) {
    Object operator = factory instanceof SimpleOperatorFactory<?> made ? made.getOperator() : null;
    if (operator instanceof ConstraintEnforcer) {
      return "constraint-enforcer";
    }
    return operator instanceof StreamRecordTimestampInserter
            || operator != null
                && operator.getClass().getSimpleName().equals("WatermarkTimestampAssigner")
        ? "timestamp-inserter"
        : null;
  }

  /** Describes the job's operators, in the order in which Flink made them. */
  public List<OperatorFacts> operatorsOf(StreamGraph graph) {
    if (nodes.isEmpty()) {
      throw new IllegalStateException("The statement was planned by a planner that is not watched");
    }
    findOwners();
    return graph.getStreamNodes().stream()
        .sorted(Comparator.comparingInt(StreamNode::getId))
        .map(this::describe)
        .toList();
  }

  private OperatorFacts describe(StreamNode operator) {
    OperatorFacts facts = new OperatorFacts();
    facts.id = operator.getId();
    facts.name = operator.getOperatorName();
    facts.description = Objects.requireNonNullElse(operator.getOperatorDescription(), facts.name);
    facts.inputs = operator.getInEdgeIndices();
    if (operator.getInEdges().stream().anyMatch(edge -> edge.getTypeNumber() > 1)) {
      facts.sides = operator.getInEdges().stream().map(edge -> edge.getTypeNumber() - 1).toList();
    }
    ExecNode<?> node = nodeOf(operator);
    if (node == null) {
      // A real topic's sink unfolds into operators of its own after planning.
      facts.kind = "sink";
      return facts;
    }
    String helper = helperKind(operator.getOperatorFactory());
    OperatorReader reader = new OperatorReader(node, config, facts);
    if (helper != null) {
      reader.readHelper(helper, modes.get(node.getInputEdges().get(0).getSource()));
    } else {
      reader.read(modes.get(node), operator.getStateKeySerializer() != null);
      LineageFacts.readConflicts(operator.getOperatorFactory(), facts);
    }
    if (upsertKeys.get(node) != null) {
      facts.upsertKey =
          Arrays.stream(upsertKeys.get(node)).mapToObj(at -> facts.columns.get(at).name()).toList();
    }
    if (foldsClock && operator.getOutEdges().isEmpty()) {
      facts.readsClock = true;
    }
    // A lookup waits for its retries by the wall clock, whichever the job has.
    if (clock != null && Internals.find(node, Object.class, "retryOptions") == null) {
      facts.readsOwnClock = facts.readsClock;
      facts.readsClock = null;
    }
    return facts;
  }

  private ExecNode<?> nodeOf(StreamNode operator) {
    ExecNode<?> node = byFactory.get(operator.getOperatorFactory());
    return node == null ? byTransformation.get(operator.getId()) : node;
  }

  /** By operator, for those of a streaming job that can hold state. */
  public Map<Integer, StatePlan> statePlansOf(StreamGraph graph, List<OperatorFacts> operators) {
    Map<Integer, StatePlan> plans = new HashMap<>();
    for (OperatorFacts facts : trees.isEmpty() ? List.<OperatorFacts>of() : operators) {
      StreamNode operator = graph.getStreamNode(facts.id);
      ExecNode<?> node = nodeOf(operator);
      if (node != null) {
        plans.put(facts.id, StatePlan.of(node, operator, facts, this::emitsUpdates));
      }
    }
    return plans;
  }

  private boolean emitsUpdates(ExecNode<?> node) {
    return !modes.get(node).containsOnly(RowKind.INSERT);
  }

  public record Advice(String level, String text) {}

  /** What Flink's analysers make of a streaming plan. */
  public List<Advice> advice() {
    return trees.stream()
        .flatMap(
            tree ->
                FlinkStreamPlanAnalyzers.ANALYZERS.stream()
                    .flatMap(analyzer -> analyzer.analyze((FlinkRelNode) tree).stream()))
        .map(PlanAnalyzer.AnalyzedResult::getAdvice)
        .map(it -> new Advice(it.getKind().name().toLowerCase(Locale.ROOT), it.getContent()))
        .distinct()
        .toList();
  }

  /** Lets go of the plan, which holds the whole planner. */
  @Override
  public void close() {
    Handles.remove(handle);
    nodes.clear();
    modes.clear();
    upsertKeys.clear();
    byTransformation.clear();
    byFactory.clear();
    trees = List.of();
    config = null;
  }
}
