package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.facts.StatementFacts.Command;
import dev.streamfiddle.engine.facts.StatementFacts.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDelete;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlMatchRecognize;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUpdate;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.flink.sql.parser.dml.RichSqlInsert;
import org.apache.flink.sql.parser.dml.SqlExecute;
import org.apache.flink.sql.parser.dml.SqlStatementSet;
import org.apache.flink.sql.parser.dml.SqlTruncateTable;
import org.apache.flink.sql.parser.dql.SqlRichExplain;

/** Reads from Flink's parse tree which tables, views and CTEs a statement names, and where. */
public final class StatementReader {
  private static final Pattern LINE_END = Pattern.compile("\r\n?|\n");

  final StatementFacts facts = new StatementFacts();
  private final List<Integer> lineStarts = new ArrayList<>(List.of(0));
  private final List<String> ctesInScope = new ArrayList<>();
  private final int length;

  private StatementReader(String sql) {
    length = sql.length();
    LINE_END.matcher(sql).results().forEach(end -> lineStarts.add(end.end()));
  }

  public static StatementFacts read(String sql, SqlNode tree) {
    StatementReader reader = new StatementReader(sql);
    reader.statement(tree);
    return reader.facts;
  }

  private void statement(SqlNode tree) {
    if (tree instanceof SqlExecute execute) {
      statement(execute.getStatement());
    } else if (tree instanceof SqlRichExplain explain) {
      statement(explain.getStatement());
      facts.names.removeIf(name -> name.role().compareTo(Role.INSERTS) >= 0);
      facts.definition = null;
      facts.command = null;
    } else if (tree instanceof SqlStatementSet set) {
      set.getInserts().forEach(this::statement);
    } else if (tree instanceof RichSqlInsert insert) {
      name(insert.isOverwrite() ? Role.OVERWRITES : Role.INSERTS, insert.getTargetTableID());
      visit(insert.getTargetColumnList());
      query(insert.getSource());
    } else if (tree instanceof SqlUpdate update) {
      facts.command = Command.UPDATE;
      name(Role.CHANGES, update.getTargetTable());
      visit(update.getSourceExpressionList());
      visit(update.getCondition());
    } else if (tree instanceof SqlDelete delete) {
      facts.command = Command.DELETE;
      name(Role.CHANGES, delete.getTargetTable());
      visit(delete.getCondition());
    } else if (tree instanceof SqlTruncateTable) {
      facts.command = Command.TRUNCATE;
      name(Role.CHANGES, Internals.read(tree, "tableNameIdentifier", SqlNode.class));
    } else if (tree.isA(SqlKind.QUERY)) {
      query(tree);
    } else {
      new DefinitionReader(this).read(tree);
    }
  }

  /** One whose rows the statement gives, writes or names. */
  void query(SqlNode query) {
    visit(query);
    new OutlineReader(this).read(query);
  }

  /** A query, or any expression, which may hold queries. */
  void visit(SqlNode node) {
    if (node instanceof SqlIdentifier identifier) {
      facts.identifiers.add(lastName(identifier));
    } else if (node instanceof SqlNodeList list) {
      list.forEach(this::visit);
    } else if (node instanceof SqlWith with) {
      with(with);
    } else if (node instanceof SqlSelect select) {
      select(select);
    } else if (node instanceof SqlCall call && call.getKind() == SqlKind.EXPLICIT_TABLE) {
      from(call.operand(0));
    } else if (node instanceof SqlCall call) {
      call.getOperandList().forEach(this::visit);
    }
  }

  private void with(SqlWith with) {
    int outer = ctesInScope.size();
    for (SqlNode node : with.withList) {
      SqlWithItem item = (SqlWithItem) node;
      name(Role.DEFINES_CTE, item.name);
      visit(item.query);
      ctesInScope.add(item.name.getSimple());
    }
    visit(with.body);
    ctesInScope.subList(outer, ctesInScope.size()).clear();
  }

  private void select(SqlSelect select) {
    for (SqlNode item : select.getSelectList()) {
      SqlNode named = item.getKind() == SqlKind.AS ? ((SqlCall) item).operand(1) : item;
      if (named instanceof SqlIdentifier identifier) {
        facts.selected.add(lastName(identifier));
      }
    }
    for (SqlNode operand : select.getOperandList()) {
      if (operand != null && operand == select.getFrom()) {
        from(operand);
      } else {
        visit(operand);
      }
    }
  }

  /** Here, and only here, an identifier names a table. */
  private void from(SqlNode source) {
    if (source instanceof SqlIdentifier table) {
      boolean cte = table.isSimple() && ctesInScope.contains(table.getSimple());
      name(cte ? Role.READS_CTE : Role.READS, table);
    } else if (source instanceof SqlJoin join) {
      from(join.getLeft());
      from(join.getRight());
      visit(join.getCondition());
    } else if (source instanceof SqlCall call && wrapsTable(call)) {
      if (call instanceof SqlMatchRecognize match) {
        match.getMeasureList().forEach(measure -> selectedAs(measure));
      }
      from(call.operand(0));
      call.getOperandList().stream().skip(1).forEach(this::visit);
    } else {
      visit(source);
    }
  }

  private void selectedAs(SqlNode measure) {
    if (measure instanceof SqlCall as && as.operand(1) instanceof SqlIdentifier alias) {
      facts.selected.add(lastName(alias));
    }
  }

  private static boolean wrapsTable(SqlCall call) {
    return switch (call.getKind()) {
      case AS, TABLE_REF, SNAPSHOT, LATERAL, TABLESAMPLE, MATCH_RECOGNIZE, PIVOT, UNPIVOT, EXTEND ->
          true;
      default -> false;
    };
  }

  static String lastName(SqlIdentifier identifier) {
    return identifier.isStar() ? "*" : identifier.names.get(identifier.names.size() - 1);
  }

  void name(Role role, SqlNode node) {
    if (node instanceof SqlIdentifier name) {
      SqlParserPos at = name.getParserPosition();
      facts.names.add(new StatementFacts.Name(role, List.copyOf(name.names), start(at), end(at)));
    } else if (node instanceof SqlCall withHints) {
      name(role, withHints.operand(0));
    }
  }

  int start(SqlParserPos at) {
    return offset(at.getLineNum(), at.getColumnNum() - 1);
  }

  int end(SqlParserPos at) {
    return offset(at.getEndLineNum(), at.getEndColumnNum());
  }

  private int offset(int line, int column) {
    int lineStart = lineStarts.get(Math.max(0, Math.min(line, lineStarts.size()) - 1));
    return Math.max(0, Math.min(length, lineStart + column));
  }
}
