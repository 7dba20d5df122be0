package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.OperatorFacts;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Match;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexVisitorImpl;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.flink.table.planner.functions.sql.FlinkSqlOperatorTable;
import org.apache.flink.table.planner.plan.abilities.source.SourceAbilitySpec;
import org.apache.flink.table.planner.plan.abilities.source.WatermarkPushDownSpec;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.spec.JoinSpec;
import org.apache.flink.table.watermark.WatermarkParams;

/** Finds the calls that Flink itself marks as giving another value each time. */
final class Chance {
  /** Marked so, but the same in every run. PROCTIME only labels a column, until that is read. */
  private static final Set<SqlOperator> STEADY =
      Set.of(
          FlinkSqlOperatorTable.PROCTIME,
          FlinkSqlOperatorTable.MATCH_ROWTIME,
          FlinkSqlOperatorTable.CURRENT_DATABASE);

  private Chance() {}

  /** Looks in every expression that the node holds, whatever its kind. */
  static void mark(ExecNode<?> node, OperatorFacts facts) {
    FieldWalk.walk(
        node,
        part ->
            part == node
                || part instanceof RexNode
                || part instanceof SourceAbilitySpec
                || part.getClass().getPackage() == JoinSpec.class.getPackage(),
        part -> {
          if (part instanceof WatermarkPushDownSpec watermark && goesIdle(watermark)) {
            facts.readsClock = true;
          } else if (part instanceof RexCall call && varies(call)) {
            if (SqlTypeUtil.isDatetime(call.getType())
                || call.getOperator() == FlinkSqlOperatorTable.UNIX_TIMESTAMP) {
              facts.readsClock = true;
            } else {
              facts.readsChance = true;
            }
          }
        });
  }

  private static boolean goesIdle(WatermarkPushDownSpec watermark) {
    WatermarkParams options = Internals.find(watermark, WatermarkParams.class, "watermarkParams");
    return Internals.read(watermark, "globalIdleTimeoutMillis", Long.class) > 0
        || options != null && options.getSourceIdleTimeout() > 0;
  }

  private static boolean varies(RexCall call) {
    SqlOperator operator = call.getOperator();
    if (operator == FlinkSqlOperatorTable.UNIX_TIMESTAMP) {
      return call.getOperands().isEmpty();
    }
    return operator == FlinkSqlOperatorTable.PROCTIME_MATERIALIZE
        || (!operator.isDeterministic() || operator.isDynamicFunction())
            && !STEADY.contains(operator);
  }

  static boolean readsClockWhenPlanned(RelNode logical) {
    boolean[] reads = {false};
    eachCall(
        logical,
        call ->
            reads[0] |=
                call.getOperator().isDynamicFunction() && call.getOperator().isDeterministic());
    return reads[0];
  }

  private static void eachCall(RelNode rel, Consumer<RexCall> visit) {
    RexVisitorImpl<Void> calls =
        new RexVisitorImpl<>(true) {
          @Override
          public Void visitCall(RexCall call) {
            visit.accept(call);
            return super.visitCall(call);
          }

          @Override
          public Void visitSubQuery(RexSubQuery query) {
            eachCall(query.rel, visit);
            return super.visitSubQuery(query);
          }
        };
    rel.accept(
        new RexShuttle() {
          @Override
          public RexNode visitCall(RexCall call) {
            call.accept(calls);
            return call;
          }

          @Override
          public RexNode visitSubQuery(RexSubQuery query) {
            query.accept(calls);
            return query;
          }
        });
    if (rel instanceof Match match) {
      match.getPatternDefinitions().values().forEach(it -> it.accept(calls));
      match.getMeasures().values().forEach(it -> it.accept(calls));
    }
    rel.getInputs().forEach(input -> eachCall(input, visit));
  }
}
