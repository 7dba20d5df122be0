package dev.streamfiddle.engine.flink;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.streaming.api.transformations.OneInputTransformation;
import org.apache.flink.streaming.api.transformations.UnionTransformation;
import org.apache.flink.table.data.RowData;

/**
 * Flink plans a VALUES list that holds expressions as a union with a branch per row, and the rows
 * race through it. Keeping the branches apart up to the sink lets the worker restore their order.
 */
public final class ValuesBranches {
  private ValuesBranches() {}

  /** The rows' branches in written order, or the input itself when it is anything but constants. */
  public static List<Transformation<RowData>> of(Transformation<RowData> input, Planning plan) {
    plan.findOwners();
    boolean constant =
        input.getTransitivePredecessors().stream()
            .allMatch(
                step ->
                    plan.isValues(step)
                        || plan.isRowByRow(step)
                        || step instanceof UnionTransformation);
    return constant ? split(input) : List.of(input);
  }

  @SuppressWarnings("unchecked")
  private static List<Transformation<RowData>> split(Transformation<RowData> step) {
    List<Transformation<RowData>> branches = new ArrayList<>();
    step.getInputs().forEach(input -> branches.addAll(split((Transformation<RowData>) input)));
    if (branches.size() <= 1) {
      return List.of(step);
    }
    if (step instanceof OneInputTransformation<?, ?>) {
      OneInputTransformation<RowData, RowData> shared =
          (OneInputTransformation<RowData, RowData>) step;
      branches.replaceAll(
          branch ->
              new OneInputTransformation<>(
                  branch,
                  shared.getName(),
                  shared.getOperatorFactory(),
                  shared.getOutputType(),
                  1));
    }
    return branches;
  }
}
