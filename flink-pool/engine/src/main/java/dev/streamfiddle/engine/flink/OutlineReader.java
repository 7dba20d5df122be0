package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.StatementFacts.Clause;
import dev.streamfiddle.engine.facts.StatementFacts.ClauseKind;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlMatchRecognize;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Reads a query as the way that rows take through its clauses. Each method gives a clause's index.
 */
final class OutlineReader {
  private final StatementReader statement;
  private final List<Clause> clauses;
  private Map<String, Integer> ctes = Map.of();

  OutlineReader(StatementReader statement) {
    this.statement = statement;
    clauses = statement.facts.clauses;
  }

  void read(SqlNode query) {
    add(ClauseKind.RESULT, query, List.of(query(query, true)));
  }

  private int query(SqlNode node, boolean outermost) {
    if (node instanceof SqlWith with) {
      return with(with, outermost);
    }
    if (node instanceof SqlSelect select) {
      return select(select);
    }
    if (node instanceof SqlOrderBy ordered) {
      int rows = query(ordered.query, false);
      // The planner drops an inner order that limits nothing.
      boolean counts = outermost || ordered.fetch != null || ordered.offset != null;
      SqlNode place = ordered.orderList.isEmpty() ? ordered.fetch : ordered.orderList;
      return counts ? add(ClauseKind.ORDER, place == null ? node : place, List.of(rows)) : rows;
    }
    if (node instanceof SqlCall call && call.getOperator() instanceof SqlSetOperator set) {
      List<Integer> sides = call.getOperandList().stream().map(it -> query(it, false)).toList();
      boolean union = node.getKind() == SqlKind.UNION;
      int rows = add(union ? ClauseKind.UNION : ClauseKind.JOIN, node, sides);
      return set.isAll() ? rows : add(ClauseKind.GROUPING, node, List.of(rows));
    }
    return from(node);
  }

  private int with(SqlWith with, boolean outermost) {
    Map<String, Integer> outer = ctes;
    ctes = new HashMap<>(outer);
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      int rows = query(item.query, false);
      if (item.columnList != null) {
        rows = add(ClauseKind.SELECT, item.columnList, List.of(rows));
        clauses.get(rows).names = ClauseParts.identifiersIn(item.columnList);
        clauses.get(rows).computed = clauses.get(rows).names;
      }
      ctes.put(item.name.getSimple(), add(ClauseKind.CTE, item.name, List.of(rows)));
    }
    int body = query(with.body, outermost);
    ctes = outer;
    return body;
  }

  private int select(SqlSelect select) {
    SqlNodeList items = select.getSelectList();
    int rows = select.getFrom() == null ? constant(items) : from(select.getFrom());
    rows = filter(select.getWhere(), rows);
    if (select.getGroup() != null || select.getHaving() != null || ClauseParts.aggregates(items)) {
      boolean keyed = select.getGroup() != null && !select.getGroup().isEmpty();
      rows = add(ClauseKind.GROUPING, keyed ? select.getGroup() : items, List.of(rows));
    }
    rows = subqueries(items, filter(select.getHaving(), rows));
    // Flink 1.20 has no QUALIFY.
    SqlNode qualify = Internals.find(select, SqlNode.class, "qualify");
    Optional<SqlNode> window =
        Stream.of(items, qualify)
            .filter(Objects::nonNull)
            .flatMap(
                part -> ClauseParts.outermost(part, it -> it.getKind() == SqlKind.OVER).stream())
            .findFirst();
    if (window.isPresent()) {
      rows = filter(qualify, add(ClauseKind.OVER, window.get(), List.of(rows)));
    }
    rows = add(ClauseKind.SELECT, items, List.of(rows));
    ClauseParts.describeItems(items, clauses.get(rows));
    return select.isDistinct() ? add(ClauseKind.GROUPING, items, List.of(rows)) : rows;
  }

  private int filter(SqlNode condition, int input) {
    if (condition == null) {
      return input;
    }
    int rows = subqueries(condition, input);
    if (ClauseParts.conditionsIn(condition) == 0) {
      return rows;
    }
    int filter = add(ClauseKind.FILTER, condition, List.of(rows));
    ClauseParts.describeCondition(condition, false, clauses.get(filter));
    return filter;
  }

  /** The planner makes a join of each, and moves that past the filters below it. */
  private int subqueries(SqlNode expression, int input) {
    int rows = input;
    for (SqlNode subquery : ClauseParts.outermost(expression, ClauseParts::isQuery)) {
      rows = add(ClauseKind.JOIN, subquery, List.of(rows, query(subquery, false)));
      clauses.get(rows).movable = true;
    }
    return rows;
  }

  private int from(SqlNode source) {
    if (source instanceof SqlIdentifier table) {
      Integer cte = table.isSimple() ? ctes.get(table.getSimple()) : null;
      return cte != null ? cte : add(ClauseKind.TABLE, table, List.of());
    }
    if (source instanceof SqlJoin join) {
      SqlNode condition = join.getCondition();
      List<Integer> sides = List.of(from(join.getLeft()), from(join.getRight()));
      int rows = add(ClauseKind.JOIN, condition == null ? join.getRight() : condition, sides);
      if (condition instanceof SqlCall) {
        ClauseParts.describeCondition(condition, true, clauses.get(rows));
      }
      return rows;
    }
    if (source instanceof SqlMatchRecognize match) {
      return add(ClauseKind.PATTERN, match.getPatternDefList(), List.of(from(match.getTableRef())));
    }
    if (ClauseParts.isQuery(source)) {
      return query(source, false);
    }
    if (!(source instanceof SqlCall call) || call.operandCount() == 0) {
      return constant(source);
    }
    return switch (call.getKind()) {
      case AS, TABLE_REF, SNAPSHOT, LATERAL, EXPLICIT_TABLE, COLLECTION_TABLE ->
          from(call.operand(0));
      default -> function(call);
    };
  }

  /** One that takes no table, such as UNNEST or VALUES, reads none. */
  private int function(SqlCall call) {
    List<SqlNode> tables =
        ClauseParts.outermost(
            call, it -> it.getKind() == SqlKind.EXPLICIT_TABLE || ClauseParts.isQuery(it));
    List<Integer> inputs = tables.stream().map(this::from).toList();
    return inputs.isEmpty() ? constant(call) : add(ClauseKind.WINDOW, call, inputs);
  }

  private int constant(SqlNode node) {
    return add(ClauseKind.CONSTANT, node, List.of());
  }

  private int add(ClauseKind kind, SqlNode node, List<Integer> inputs) {
    SqlParserPos at =
        node instanceof SqlNodeList list && !list.isEmpty()
            ? SqlParserPos.sum(list.getList())
            : node.getParserPosition();
    clauses.add(new Clause(kind, statement.start(at), statement.end(at), inputs));
    return clauses.size() - 1;
  }
}
