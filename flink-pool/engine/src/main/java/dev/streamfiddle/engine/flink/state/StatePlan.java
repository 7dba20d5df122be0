package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts;
import dev.streamfiddle.engine.flink.ColumnNames;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.apache.calcite.rex.RexCall;
import org.apache.commons.lang3.reflect.MethodUtils;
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
import org.slf4j.LoggerFactory;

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
    multiJoin = node.getClass().getSimpleName().equals("StreamExecMultiJoin");
    for (ExecEdge edge : node.getInputEdges()) {
      RowType row = ColumnNames.rowOf(edge.getSource());
      List<RowType.RowField> key = keyOf(node, operator, sides.size(), row);
      sides.add(new Side(row, key, updates.test(edge.getSource())));
    }
    aggregates = AggregatePlan.of(node, sides.get(0).row());
    WindowingStrategy windows =
        Internals.find(node, WindowingStrategy.class, "windowing", "leftWindowing");
    wholeWindows = windows instanceof WindowAttachedWindowingStrategy;
    zonedTime =
        windows != null
            ? windows.getTimeAttributeType() instanceof LocalZonedTimestampType
            : sides.get(0).row().getChildren().stream().anyMatch(StatePlan::isZonedRowtime);
  }

  /** With no sides, its reader will say that it cannot read. */
  private StatePlan(OperatorFacts facts) {
    this.facts = facts;
    aggregates = null;
    wholeWindows = zonedTime = multiJoin = false;
  }

  /** Null for an operator that holds nothing. */
  public static StatePlan of(
      ExecNode<?> node, StreamNode operator, OperatorFacts facts, Predicate<ExecNode<?>> updates) {
    boolean holds = operator.getStateKeySerializer() != null || facts.kind.startsWith("local-");
    try {
      return holds ? new StatePlan(node, operator, facts, updates) : null;
    } catch (RuntimeException failure) {
      LoggerFactory.getLogger(StatePlan.class).warn("State cannot be planned", failure);
      return new StatePlan(facts);
    }
  }

  boolean listsSessions() {
    return facts.kind.equals("window-table-function");
  }

  private List<RowType.RowField> keyOf(
      ExecNode<?> node, StreamNode operator, int side, RowType row) {
    int[] positions = keyPositions(node, operator, side);
    List<String> names =
        positions == null
            ? facts.keys
            : Arrays.stream(positions).mapToObj(row.getFieldNames()::get).toList();
    KeySelector<?, ?>[] selectors = operator.getStatePartitioners();
    if (side >= selectors.length || !(selectors[side] instanceof RowDataKeySelector selector)) {
      return names.stream()
          .filter(name -> row.getFieldIndex(name) >= 0)
          .map(name -> row.getFields().get(row.getFieldIndex(name)))
          .toList();
    }
    List<LogicalType> types = selector.getProducedType().toRowType().getChildren();
    boolean named = names.size() == types.size();
    List<RowType.RowField> key = new ArrayList<>();
    for (LogicalType type : types) {
      key.add(
          new RowType.RowField(named ? names.get(key.size()) : "key " + (key.size() + 1), type));
    }
    return key;
  }

  /** Null where the operator's facts name this side's key. */
  private int[] keyPositions(ExecNode<?> node, StreamNode operator, int side) {
    RexCall function = Internals.find(node, RexCall.class, "invocation");
    if (function != null) {
      return function.getOperands().stream()
          .map(argument -> Internals.find(argument, int[].class, "partitionKeys"))
          .filter(Objects::nonNull)
          .toList()
          .get(side);
    }
    if (multiJoin) {
      Object keys = Internals.read(operator.getOperatorFactory(), "keyExtractor", Object.class);
      try {
        // Flink 1.20 lacks the class.
        return (int[]) MethodUtils.invokeMethod(keys, "getCommonJoinKeyIndices", side);
      } catch (ReflectiveOperationException failure) {
        throw new IllegalStateException(failure);
      }
    }
    IntervalJoinSpec interval = Internals.find(node, IntervalJoinSpec.class, "intervalJoinSpec");
    JoinSpec join =
        interval != null
            ? interval.getJoinSpec()
            : Internals.find(node, JoinSpec.class, "joinSpec");
    return side == 1 && join != null ? join.getRightKeys() : null;
  }

  private static boolean isZonedRowtime(LogicalType type) {
    return type instanceof LocalZonedTimestampType time && time.getKind() == TimestampKind.ROWTIME;
  }
}
