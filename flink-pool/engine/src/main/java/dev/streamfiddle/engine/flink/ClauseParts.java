package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.StatementFacts.Clause;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/** Looks into the expressions of one clause of a parse tree. */
final class ClauseParts {
  /** The parser has not looked functions up yet, so an aggregate is known by its name. */
  private static final Set<String> AGGREGATES =
      Stream.concat(
              SqlStdOperatorTable.instance().getOperatorList().stream()
                  .filter(SqlOperator::isAggregator)
                  .map(SqlOperator::getName),
              Stream.of("ARRAY_AGG", "PERCENTILE"))
          .collect(Collectors.toSet());

  private ClauseParts() {}

  static boolean isQuery(SqlNode node) {
    return node.isA(SqlKind.SET_QUERY)
        || Set.of(SqlKind.SELECT, SqlKind.WITH, SqlKind.ORDER_BY).contains(node.getKind());
  }

  /** In the order of the text. It looks neither within what it finds nor within a subquery. */
  static List<SqlNode> outermost(SqlNode root, Predicate<SqlNode> wanted) {
    List<SqlNode> found = new ArrayList<>();
    Deque<SqlNode> pending = new ArrayDeque<>(List.of(root));
    while (!pending.isEmpty()) {
      SqlNode node = pending.pop();
      if (wanted.test(node)) {
        found.add(node);
      } else if (!isQuery(node)) {
        List<SqlNode> parts = partsOf(node);
        for (int at = parts.size() - 1; at >= 0; at--) {
          if (parts.get(at) != null) {
            pending.push(parts.get(at));
          }
        }
      }
    }
    return found;
  }

  private static List<SqlNode> partsOf(SqlNode node) {
    if (node instanceof SqlNodeList list) {
      return list.getList();
    }
    return node instanceof SqlCall call ? call.getOperandList() : List.of();
  }

  static boolean aggregates(SqlNodeList items) {
    return outermost(items, it -> it.getKind() == SqlKind.OVER || isAggregate(it)).stream()
        .anyMatch(ClauseParts::isAggregate);
  }

  private static boolean isAggregate(SqlNode node) {
    return node instanceof SqlCall call
        && AGGREGATES.contains(call.getOperator().getName().toUpperCase(Locale.ROOT));
  }

  static List<String> identifiersIn(SqlNode node) {
    return identifiers(node).map(StatementReader::lastName).distinct().toList();
  }

  private static Stream<SqlIdentifier> identifiers(SqlNode node) {
    return outermost(node, SqlIdentifier.class::isInstance).stream().map(SqlIdentifier.class::cast);
  }

  static void describeItems(SqlNodeList items, Clause clause) {
    clause.names = new ArrayList<>();
    clause.computed = new ArrayList<>();
    for (SqlNode item : items) {
      SqlNode named = item.getKind() == SqlKind.AS ? ((SqlCall) item).operand(1) : item;
      String name = named instanceof SqlIdentifier it ? StatementReader.lastName(it) : "";
      clause.names.add(name);
      if (named != item) {
        clause.computed.add(name);
      }
    }
  }

  private static Stream<SqlNode> conjuncts(SqlNode condition) {
    return outermost(condition, it -> it.getKind() != SqlKind.AND).stream()
        .filter(
            it ->
                !it.isA(Set.of(SqlKind.IN, SqlKind.NOT_IN, SqlKind.EXISTS, SqlKind.NOT))
                    || outermost(it, ClauseParts::isQuery).isEmpty());
  }

  /** Those that become a join do not count, and a BETWEEN is two. */
  static int conditionsIn(SqlNode condition) {
    return conjuncts(condition).mapToInt(it -> it.getKind() == SqlKind.BETWEEN ? 2 : 1).sum();
  }

  static void describeCondition(SqlNode condition, boolean ofJoin, Clause clause) {
    clause.conditions = conditionsIn(condition);
    clause.names = identifiersIn(condition);
    clause.movable = conjuncts(condition).anyMatch(it -> !needsTwoSides(it, ofJoin));
  }

  private static boolean needsTwoSides(SqlNode conjunct, boolean ofJoin) {
    if (ofJoin
        && conjunct.getKind() == SqlKind.EQUALS
        && partsOf(conjunct).stream().allMatch(SqlIdentifier.class::isInstance)) {
      return true;
    }
    // From an OR, the planner derives what each side must meet.
    boolean compares = conjunct.isA(SqlKind.COMPARISON) || conjunct.getKind() == SqlKind.BETWEEN;
    Stream<String> tables =
        identifiers(conjunct).filter(it -> !it.isSimple()).map(it -> it.names.get(0));
    return compares && tables.distinct().count() > 1;
  }
}
