package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.Expression;
import dev.streamfiddle.engine.facts.TypeFacts;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.TimeString;
import org.apache.calcite.util.TimestampString;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.expressions.ResolvedExpression;
import org.apache.flink.table.planner.calcite.FlinkRexBuilder;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;
import org.apache.flink.table.planner.calcite.FlinkTypeSystem;
import org.apache.flink.table.planner.expressions.RexNodeExpression;

/** Turns the planner's expressions into facts. */
public final class Expressions {
  /** What lies deeper is unknown, so that no expression outgrows a JSON reader. */
  private static final int MAX_DEPTH = 32;

  static final RexBuilder BUILDER =
      new FlinkRexBuilder(
          new FlinkTypeFactory(Expressions.class.getClassLoader(), FlinkTypeSystem.INSTANCE));

  /** Views can double an expression at every level, so all of them share a budget. */
  private int nodesLeft = 20_000;

  private int depth;

  /** A computed column's or a watermark's expression, over these columns of its table. */
  public static Expression of(ResolvedExpression expression, String table, List<String> columns) {
    return expression instanceof RexNodeExpression resolved
        ? over(resolved.getRexNode(), table, columns)
        : Expression.UNKNOWN;
  }

  static Expression over(RexNode expression, String table, List<String> columns) {
    return new Expressions()
        .convert(
            expression,
            node ->
                node instanceof RexInputRef column
                    ? new Expression.Column(table, List.of(columns.get(column.getIndex())))
                    : null);
  }

  boolean isSpent() {
    return nodesLeft <= 0;
  }

  /** `resolve` has the first say on each node, and gives null for those that it does not know. */
  Expression convert(RexNode node, Function<RexNode, Expression> resolve) {
    if (nodesLeft-- <= 0 || depth >= MAX_DEPTH) {
      return Expression.UNKNOWN;
    }
    Expression resolved = resolve.apply(node);
    if (resolved != null) {
      return resolved;
    }
    if (node instanceof RexLiteral literal) {
      return new Expression.Literal(textOf(literal), kindOf(literal));
    }
    if (node instanceof RexFieldAccess access
        && convert(access.getReferenceExpr(), resolve) instanceof Expression.Column row) {
      List<String> path = new ArrayList<>(row.path());
      path.add(access.getField().getName());
      return new Expression.Column(row.table(), path);
    }
    if (!(withoutSearch(node) instanceof RexCall call)) {
      return Expression.UNKNOWN;
    }
    depth++;
    List<Expression> operands =
        call.getOperands().stream().map(operand -> convert(operand, resolve)).toList();
    depth--;
    return new Expression.Call(call.getOperator().getName(), operands, kindOf(call));
  }

  /** The planner packs IN lists and ranges into one SEARCH. */
  static RexNode withoutSearch(RexNode node) {
    return node.isA(SqlKind.SEARCH) ? RexUtil.expandSearch(BUILDER, null, node) : node;
  }

  static String textOf(RexLiteral literal) {
    if (literal.isNull()) {
      return null;
    }
    return switch (literal.getTypeName()) {
      case CHAR -> literal.getValueAs(String.class);
      case DATE -> literal.getValueAs(DateString.class).toString();
      case TIME -> literal.getValueAs(TimeString.class).toString();
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE ->
          literal.getValueAs(TimestampString.class).toString();
      default ->
          literal.getValue() instanceof BigDecimal number && Math.abs(number.scale()) < 40
              ? number.toPlainString()
              : literal.getValue().toString();
    };
  }

  static String kindOf(RexNode node) {
    if (node.getType().getSqlTypeName().getFamily() == SqlTypeFamily.INTERVAL_YEAR_MONTH) {
      return "MONTHS";
    }
    try {
      return TypeFacts.kindOf(FlinkTypeFactory.toLogicalType(node.getType()));
    } catch (TableException calciteOnly) {
      return "OTHER";
    }
  }
}
