package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.table.planner.plan.logical.WindowAttachedWindowingStrategy;
import org.apache.flink.table.planner.plan.logical.WindowingStrategy;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.spec.IntervalJoinSpec;
import org.apache.flink.table.planner.plan.nodes.exec.spec.JoinSpec;
import org.apache.flink.table.runtime.keyselector.RowDataKeySelector;
import org.apache.flink.table.types.logical.LocalZonedTimestampType;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.TimestampKind;

/** What the planner knows of an operator's state, which the running operator no longer does. */
public final class StatePlan {
  final OperatorFacts facts;
  final List<Side> sides = new ArrayList<>();

  /** Null for an operator that does not aggregate. */
  final AggregatePlan aggregates;

  /** Its windows are stored whole, and not slice by slice. */
  final boolean wholeWindows;

  /** Its event time is an instant, which is shown in the session's zone. */
  final boolean zonedTime;

  /** It joins any number of inputs, and stores each row behind its own join key. */
  final boolean multiJoin;

  /** One input: its rows, its key, and whether its rows can be updates. */
  record Side(RowType row, List<RowType.RowField> key, boolean updates) {}

  private StatePlan(
      ExecNode<?> node, StreamNode operator, OperatorFacts facts, Predicate<ExecNode<?>> updates) {
    this.facts = facts;
    for (ExecEdge edge : node.getInputEdges()) {
      RowType row = (RowType) edge.getOutputType();
      List<RowType.RowField> key = keyOf(node, operator, sides.size(), row);
      sides.add(new Side(row, key, updates.test(edge.getSource())));
    }
    aggregates = AggregatePlan.of(node, sides.get(0).row());
    WindowingStrategy windows =
        Internals.find(node, WindowingStrategy.class, "windowing", "leftWindowing");
    multiJoin = node.getClass().getSimpleName().equals("StreamExecMultiJoin");
    wholeWindows = windows instanceof WindowAttachedWindowingStrategy;
    zonedTime =
        windows != null
            ? windows.getTimeAttributeType() instanceof LocalZonedTimestampType
            : sides.get(0).row().getChildren().stream().anyMatch(StatePlan::isZonedRowtime);
  }

  /** Null for an operator that holds nothing. */
  public static StatePlan of(
      ExecNode<?> node, StreamNode operator, OperatorFacts facts, Predicate<ExecNode<?>> updates) {
    boolean holds = operator.getStateKeySerializer() != null || facts.kind.startsWith("local-");
    return holds ? new StatePlan(node, operator, facts, updates) : null;
  }

  boolean listsSessions() {
    return facts.kind.equals("window-table-function");
  }

  private List<RowType.RowField> keyOf(
      ExecNode<?> node, StreamNode operator, int side, RowType row) {
    IntervalJoinSpec interval = Internals.find(node, IntervalJoinSpec.class, "intervalJoinSpec");
    JoinSpec join =
        interval != null
            ? interval.getJoinSpec()
            : Internals.find(node, JoinSpec.class, "joinSpec");
    List<String> names =
        side == 1 && join != null
            ? Arrays.stream(join.getRightKeys()).mapToObj(row.getFieldNames()::get).toList()
            : facts.keys;
    KeySelector<?, ?>[] selectors = operator.getStatePartitioners();
    if (side >= selectors.length || !(selectors[side] instanceof RowDataKeySelector selector)) {
      return names.stream()
          .filter(name -> row.getFieldIndex(name) >= 0)
          .map(name -> row.getFields().get(row.getFieldIndex(name)))
          .toList();
    }
    List<LogicalType> types = selector.getProducedType().toRowType().getChildren();
    boolean named = names.size() == types.size();
    return IntStream.range(0, types.size())
        .mapToObj(
            at -> new RowType.RowField(named ? names.get(at) : "key " + (at + 1), types.get(at)))
        .toList();
  }

  private static boolean isZonedRowtime(LogicalType type) {
    return type instanceof LocalZonedTimestampType time && time.getKind() == TimestampKind.ROWTIME;
  }
}
