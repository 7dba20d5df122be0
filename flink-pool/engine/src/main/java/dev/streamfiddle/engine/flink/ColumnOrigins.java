package dev.streamfiddle.engine.flink;

import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.table.planner.plan.logical.WindowingStrategy;
import org.apache.flink.table.planner.plan.nodes.exec.ExecEdge;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecCalc;
import org.apache.flink.table.planner.plan.nodes.exec.common.CommonExecWindowTableFunction;

/** Follows a node's input columns back through the plan. */
final class ColumnOrigins {
  private ColumnOrigins() {}

  static List<String> namesOf(ExecNode<?> node) {
    return ColumnNames.rowOf(node).getFieldNames();
  }

  /** The source's column that this is under another name; null if it is computed on the way. */
  static String sourceColumn(ExecNode<?> node, String inputColumn) {
    ExecNode<?> input = inputWith(node, inputColumn);
    if (input == null || input.getInputEdges().isEmpty()) {
      return input == null ? null : inputColumn;
    }
    if (!(input instanceof CommonExecCalc)) {
      return sourceColumn(input, inputColumn);
    }
    return projected(input, inputColumn) instanceof RexInputRef column
        ? sourceColumn(input, inputName(input, column.getIndex()))
        : null;
  }

  /** Whether it comes from the bounds with which rows were labelled, not from a window's result. */
  static boolean readsWindowLabel(ExecNode<?> node, String inputColumn) {
    ExecNode<?> input = inputWith(node, inputColumn);
    if (input instanceof CommonExecWindowTableFunction) {
      return inputWith(input, inputColumn) == null;
    }
    if (input == null || Internals.find(input, WindowingStrategy.class, "windowing") != null) {
      return false;
    }
    if (!(input instanceof CommonExecCalc)) {
      return readsWindowLabel(input, inputColumn);
    }
    return RelOptUtil.InputFinder.bits(projected(input, inputColumn)).asList().stream()
        .anyMatch(index -> readsWindowLabel(input, inputName(input, index)));
  }

  private static ExecNode<?> inputWith(ExecNode<?> node, String column) {
    for (ExecEdge edge : node.getInputEdges()) {
      if (namesOf(edge.getSource()).contains(column)) {
        return edge.getSource();
      }
    }
    return null;
  }

  private static RexNode projected(ExecNode<?> calc, String column) {
    return (RexNode)
        Internals.read(calc, "projection", List.class).get(namesOf(calc).indexOf(column));
  }

  private static String inputName(ExecNode<?> node, int index) {
    return namesOf(node.getInputEdges().get(0).getSource()).get(index);
  }
}
