package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.Expression;
import dev.streamfiddle.engine.facts.TableNames;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Aggregate;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Correlate;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.Match;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.core.SetOp;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.sql.SqlKind;
import org.apache.flink.table.operations.ModifyOperation;
import org.apache.flink.table.operations.Operation;
import org.apache.flink.table.operations.StatementSetOperation;
import org.apache.flink.table.planner.operations.PlannerQueryOperation;

/**
 * Lists what a validated statement computes and compares, with each column followed through views,
 * CTEs and aliases to its table. It reads the tree as it is before any optimisation.
 */
public final class QueryExpressions {
  private final Expressions converter = new Expressions();
  private final List<Expression> found = new ArrayList<>();
  private final Map<CorrelationId, RelNode> correlated = new HashMap<>();

  private QueryExpressions() {}

  public static List<Expression> of(Operation operation) {
    QueryExpressions reader = new QueryExpressions();
    reader.read(operation);
    return reader.found;
  }

  private void read(Operation operation) {
    if (operation instanceof PlannerQueryOperation query) {
      read(query.getCalciteTree());
    } else if (operation instanceof StatementSetOperation set) {
      set.getOperations().forEach(this::read);
    } else if (operation instanceof ModifyOperation write) {
      read(write.getChild());
    }
  }

  private void read(RelNode rel) {
    if (converter.isSpent()) {
      return;
    }
    rel.getVariablesSet().forEach(id -> correlated.put(id, rel.getInput(0)));
    for (RexNode node : expressionsOf(rel)) {
      if (node instanceof RexCall) {
        found.add(convert(node, rel));
      }
    }
    rel.getInputs().forEach(this::read);
  }

  private static List<RexNode> expressionsOf(RelNode rel) {
    List<RexNode> nodes = new ArrayList<>();
    if (rel instanceof Project project) {
      nodes.addAll(project.getProjects());
    } else if (rel instanceof Filter filter) {
      nodes.add(filter.getCondition());
    } else if (rel instanceof Join join) {
      nodes.add(join.getCondition());
    } else if (rel instanceof TableFunctionScan function) {
      nodes.add(function.getCall());
    } else if (rel instanceof Match match) {
      nodes.addAll(match.getPatternDefinitions().values());
    }
    return nodes;
  }

  private Expression convert(RexNode expression, RelNode owner) {
    return converter.convert(
        expression,
        node -> {
          if (node instanceof RexInputRef column) {
            return inputColumn(owner, column.getIndex());
          }
          if (node instanceof RexFieldAccess access
              && access.getReferenceExpr() instanceof RexCorrelVariable row) {
            RelNode outer = correlated.get(row.id);
            return outer == null ? null : column(outer, access.getField().getIndex());
          }
          if (node instanceof RexOver over) {
            return frameOf(over, owner);
          }
          return node instanceof RexSubQuery query ? subQuery(query, owner) : null;
        });
  }

  private Expression frameOf(RexOver over, RelNode owner) {
    List<Expression> operands = new ArrayList<>();
    over.getOperands().forEach(operand -> operands.add(convert(operand, owner)));
    RexNode reach = over.getWindow().getLowerBound().getOffset();
    if (reach != null) {
      operands.add(convert(reach, owner));
    }
    return new Expression.Call(over.getOperator().getName(), operands, Expressions.kindOf(over));
  }

  /** `x IN (SELECT y ...)` asks for an x that equals some y. */
  private Expression subQuery(RexSubQuery query, RelNode owner) {
    read(query.rel);
    if (!query.isA(SqlKind.IN)) {
      return Expression.UNKNOWN;
    }
    Expression left = convert(query.getOperands().get(0), owner);
    return new Expression.Call("=", List.of(left, column(query.rel, 0)), "BOOLEAN");
  }

  /** The inputs' columns are counted one input after the other. */
  private Expression inputColumn(RelNode rel, int index) {
    int rest = index;
    for (RelNode input : rel.getInputs()) {
      int count = input.getRowType().getFieldCount();
      if (rest < count) {
        return column(input, rest);
      }
      rest -= count;
    }
    return Expression.UNKNOWN;
  }

  private Expression column(RelNode rel, int index) {
    List<String> names = rel.getRowType().getFieldNames();
    if (index < 0 || index >= names.size()) {
      return Expression.UNKNOWN;
    }
    if (rel instanceof TableScan scan) {
      List<String> path = scan.getTable().getQualifiedName();
      return new Expression.Column(TableNames.of(path), List.of(names.get(index)));
    }
    if (rel instanceof Project project) {
      RexNode source = project.getProjects().get(index);
      return source instanceof RexSubQuery ? Expression.UNKNOWN : convert(source, rel);
    }
    if (rel instanceof Aggregate aggregate) {
      return aggregated(aggregate, index);
    }
    if (rel instanceof Join || rel instanceof Correlate) {
      return inputColumn(rel, index);
    }
    if (rel.getInputs().isEmpty()) {
      return Expression.UNKNOWN;
    }
    RelNode input = rel.getInput(0);
    boolean byPlace = rel instanceof SetOp;
    return column(
        input, byPlace ? index : input.getRowType().getFieldNames().indexOf(names.get(index)));
  }

  private Expression aggregated(Aggregate aggregate, int index) {
    if (index < aggregate.getGroupCount()) {
      return column(aggregate.getInput(), aggregate.getGroupSet().nth(index));
    }
    AggregateCall call = aggregate.getAggCallList().get(index - aggregate.getGroupCount());
    List<Expression> operands =
        call.getArgList().stream().map(at -> column(aggregate.getInput(), at)).toList();
    return new Expression.Call(call.getAggregation().getName(), operands, "OTHER");
  }
}
