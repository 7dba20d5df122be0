package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.Condition;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.functions.BuiltInFunctionDefinition;
import org.apache.flink.table.planner.codegen.CalcCodeGenerator$;
import org.apache.flink.table.planner.functions.bridging.BridgingSqlFunction;
import org.apache.flink.table.planner.utils.JavaScalaConversionUtil;
import org.apache.flink.table.runtime.generated.GeneratedFunction;
import org.apache.flink.table.types.logical.BooleanType;
import org.apache.flink.table.types.logical.RowType;
import scala.Option;

/** Splits a filter into its parts, so that a run can tell which of them stopped a row. */
final class Conditions {
  /** A longer filter is judged as a whole. */
  private static final int MOST_PARTS = 16;

  private Conditions() {}

  static List<Condition> of(RexNode filter, RowType input, TableConfig config) {
    List<String> names = input.getFieldNames();
    List<RexNode> parts = RelOptUtil.conjunctions(filter);
    return (parts.size() > MOST_PARTS ? List.of(filter) : parts)
        .stream()
            .map(
                part ->
                    new Condition(
                        new ConditionText(names).of(part),
                        RelOptUtil.InputFinder.bits(part).asList().stream()
                            .map(names::get)
                            .toList(),
                        isRepeatable(part) ? codeOf(part, input, config) : null))
            .toList();
  }

  /** A user's function may count its calls, so it is not called a second time. */
  private static boolean isRepeatable(RexNode node) {
    if (node instanceof RexFieldAccess access) {
      return isRepeatable(access.getReferenceExpr());
    }
    if (!(node instanceof RexCall call)) {
      return true;
    }
    boolean foreign =
        call.getOperator() instanceof BridgingSqlFunction function
            && !(function.getDefinition() instanceof BuiltInFunctionDefinition);
    return !foreign
        && call.getOperator().isDeterministic()
        && !call.getOperator().isDynamicFunction()
        && call.getOperands().stream().allMatch(Conditions::isRepeatable);
  }

  private static GeneratedFunction<FlatMapFunction<RowData, RowData>> codeOf(
      RexNode part, RowType input, TableConfig config) {
    try {
      return CalcCodeGenerator$.MODULE$.generateFunction(
          input,
          "Condition",
          RowType.of(new BooleanType()),
          GenericRowData.class,
          JavaScalaConversionUtil.toScala(List.of(part)),
          Option.empty(),
          config,
          Thread.currentThread().getContextClassLoader());
    } catch (RuntimeException notAlone) {
      // Flink generates a few calls only within an operator.
      return null;
    }
  }
}
