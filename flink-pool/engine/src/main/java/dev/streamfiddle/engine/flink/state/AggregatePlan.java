package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.flink.ColumnNames;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.calcite.FlinkTypeSystem;
import org.apache.flink.table.planner.plan.logical.WindowSpec;
import org.apache.flink.table.planner.plan.logical.WindowingStrategy;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.spec.OverSpec;
import org.apache.flink.table.planner.plan.utils.AggregateInfoList;
import org.apache.flink.table.planner.plan.utils.AggregateUtil;
import org.apache.flink.table.types.logical.RowType;
import scala.Option;
import scala.collection.JavaConverters;
import scala.collection.Seq;

/** What a node gave Flink to lay its accumulators out by, so that Flink can be asked once more. */
record AggregatePlan(
    List<AggregateCall> calls,
    RowType arguments,
    boolean[] callsRetract,
    boolean countsRows,
    Integer existingCount,
    WindowSpec window,
    boolean takesAccumulators) {

  /** Null for a node that does not aggregate. */
  static AggregatePlan of(ExecNode<?> node, RowType input) {
    OverSpec over = Internals.find(node, OverSpec.class, "overSpec");
    if (over != null) {
      return ofOver(over, input);
    }
    AggregateCall[] calls =
        Internals.find(node, AggregateCall[].class, "aggCalls", "partialOriginalAggCalls");
    if (calls == null) {
      return null;
    }
    RowType original =
        Internals.find(node, RowType.class, "localAggInputRowType", "partialLocalAggInputType");
    boolean retracts =
        Boolean.TRUE.equals(
            Internals.find(node, Boolean.class, "needRetraction", "partialAggNeedRetraction"));
    boolean[] callsRetract =
        Internals.find(
            node, boolean[].class, "aggCallNeedRetractions", "partialAggCallNeedRetractions");
    WindowingStrategy windows = Internals.find(node, WindowingStrategy.class, "windowing");
    return new AggregatePlan(
        List.of(calls),
        ColumnNames.argumentsOf(node),
        callsRetract == null ? filled(calls.length, retracts) : callsRetract,
        retracts,
        Internals.find(node, Integer.class, "indexOfCountStar"),
        windows == null ? null : windows.getWindow(),
        original != null);
  }

  /** An OVER's constants follow its input's columns, and a frame that slides takes rows back. */
  private static AggregatePlan ofOver(OverSpec over, RowType input) {
    List<RowType.RowField> fields = new ArrayList<>(input.getFields());
    for (RexLiteral constant : over.getConstants()) {
      // The spaces keep two equal constants apart, as a row's fields must be.
      fields.add(
          new RowType.RowField(
              textOf(constant) + " ".repeat(fields.size()),
              FlinkTypeFactory.toLogicalType(constant.getType())));
    }
    OverSpec.GroupSpec frame = over.getGroups().get(0);
    boolean slides = !frame.getLowerBound().isUnbounded();
    List<AggregateCall> calls = frame.getAggCalls();
    return new AggregatePlan(
        calls, new RowType(fields), filled(calls.size(), slides), slides, null, null, false);
  }

  private static String textOf(RexLiteral constant) {
    if (constant.isNull()) {
      return "NULL";
    }
    return SqlTypeUtil.isCharacter(constant.getType())
        ? "'" + constant.getValue2() + "'"
        : constant.getValue().toString();
  }

  private static boolean[] filled(int length, boolean value) {
    boolean[] flags = new boolean[length];
    Arrays.fill(flags, value);
    return flags;
  }

  /** In keyed state, an aggregate's maps and lists lie beside its accumulator, and not within. */
  AggregateInfoList layout(boolean inKeyedState) {
    FlinkTypeFactory types =
        new FlinkTypeFactory(AggregatePlan.class.getClassLoader(), FlinkTypeSystem.INSTANCE);
    Seq<AggregateCall> all = JavaConverters.asScalaBuffer(calls).toSeq();
    if (window != null) {
      return AggregateUtil.deriveStreamWindowAggregateInfoList(
          types, arguments, all, countsRows, window, inKeyedState);
    }
    Option<Object> count = Option.apply(existingCount);
    return AggregateUtil.transformToStreamAggregateInfoList(
        types, arguments, all, callsRetract, countsRows, count, inKeyedState, true);
  }

  /** The name that the SQL gave it, or else the call. Flink's own names have a dollar sign. */
  String nameOf(int index) {
    AggregateCall call = calls.get(index);
    if (call.getName() != null && !call.getName().contains("$")) {
      return call.getName();
    }
    return ColumnNames.textOf(call, arguments.getFieldNames());
  }

  String argumentNames(List<Integer> positions) {
    return ColumnNames.listOf(positions, arguments.getFieldNames());
  }
}
