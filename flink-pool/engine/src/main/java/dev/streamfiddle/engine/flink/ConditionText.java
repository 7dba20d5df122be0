package dev.streamfiddle.engine.flink;

import java.util.List;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.table.planner.calcite.FlinkTypeFactory;

/** Writes a planned condition for people, without the planner's notes on types. */
record ConditionText(List<String> columns) {
  private static final int MAX_CHARACTERS = 2000;

  String of(RexNode condition) {
    return condition == null ? null : StringUtils.abbreviate(bare(condition), MAX_CHARACTERS);
  }

  /** In brackets, if it would need them beside an operator. */
  String asOperand(RexNode given) {
    RexNode node = Expressions.withoutSearch(given);
    return node instanceof RexCall call && isInfix(call) ? "(" + bare(node) + ")" : bare(node);
  }

  private String bare(RexNode given) {
    RexNode node = Expressions.withoutSearch(given);
    if (node instanceof RexInputRef column) {
      return columns.get(column.getIndex());
    }
    if (node instanceof RexFieldAccess access) {
      return bare(access.getReferenceExpr()) + "." + access.getField().getName();
    }
    if (node instanceof RexLiteral literal) {
      return literal(literal);
    }
    if (!(node instanceof RexCall call)) {
      return node.toString();
    }
    String name = call.getOperator().getName();
    List<RexNode> operands = call.getOperands();
    if (call.isA(SqlKind.CAST)) {
      String type = FlinkTypeFactory.toLogicalType(call.getType()).copy(true).asSummaryString();
      return "CAST(" + bare(operands.get(0)) + " AS " + type + ")";
    }
    if (call.isA(SqlKind.ITEM)) {
      return bare(operands.get(0)) + "[" + bare(operands.get(1)) + "]";
    }
    if (call.isA(SqlKind.CASE)) {
      return choice(operands);
    }
    if (isInfix(call)) {
      return String.join(" " + name + " ", operands.stream().map(this::asOperand).toList());
    }
    return switch (call.getOperator().getSyntax()) {
      case PREFIX -> name + " " + asOperand(operands.get(0));
      case POSTFIX -> asOperand(operands.get(0)) + " " + name;
      default -> name + "(" + String.join(", ", operands.stream().map(this::bare).toList()) + ")";
    };
  }

  private String choice(List<RexNode> operands) {
    StringBuilder text = new StringBuilder("CASE");
    int last = operands.size() - 1;
    for (int at = 0; at < last; at++) {
      text.append(at % 2 == 0 ? " WHEN " : " THEN ").append(bare(operands.get(at)));
    }
    return text + " ELSE " + bare(operands.get(last)) + " END";
  }

  private static boolean isInfix(RexCall call) {
    return call.getOperator().getSyntax() == SqlSyntax.BINARY
        || call.getOperands().size() == 2
            && call.isA(List.of(SqlKind.LIKE, SqlKind.SIMILAR, SqlKind.PLUS, SqlKind.MINUS));
  }

  private static String literal(RexLiteral literal) {
    String text = Expressions.textOf(literal);
    if (text == null) {
      return "NULL";
    }
    String kind = Expressions.kindOf(literal);
    return switch (kind) {
      case "STRING" -> "'" + text.replace("'", "''") + "'";
      case "DATE", "TIME", "TIMESTAMP", "TIMESTAMP_LTZ" -> kind + " '" + text + "'";
      case "INTERVAL" -> text + " ms";
      case "MONTHS" -> text + " months";
      default -> text;
    };
  }
}
