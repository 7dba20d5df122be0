package dev.streamfiddle.engine.guard;

import dev.streamfiddle.engine.facts.StatementFacts;
import dev.streamfiddle.engine.flink.FieldWalk;
import dev.streamfiddle.engine.flink.StatementReader;
import dev.streamfiddle.engine.link.Failure;
import dev.streamfiddle.engine.link.Refusal;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.config.Lex;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParser;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.sql.parser.ddl.SqlAddJar;
import org.apache.flink.sql.parser.ddl.SqlReset;
import org.apache.flink.sql.parser.ddl.SqlSet;
import org.apache.flink.sql.parser.impl.FlinkSqlParserImpl;
import org.apache.flink.sql.parser.validate.FlinkSqlConformance;
import org.apache.flink.table.api.SqlParserException;
import org.apache.flink.table.operations.Operation;
import org.apache.flink.table.operations.command.ResetOperation;
import org.apache.flink.table.operations.command.SetOperation;
import org.apache.flink.table.planner.parse.ExtendedParser;

/**
 * Decides, on Flink's own parse tree, what strangers' SQL may do. What it does not know, it
 * refuses.
 */
public final class Guard {
  /** As the planner configures its parser. */
  private static final SqlParser.Config PARSER =
      SqlParser.config()
          .withParserFactory(FlinkSqlParserImpl.FACTORY)
          .withConformance(FlinkSqlConformance.DEFAULT)
          .withLex(Lex.JAVA)
          .withIdentifierMaxLength(256);

  private Guard() {}

  /**
   * What a statement is, and why it may not run if it may not. `key` and `value` are those of SET
   * and RESET, and `value` is also ADD JAR's path.
   */
  public record Parsed(
      StatementKind kind, String key, String value, StatementFacts facts, Failure failure) {}

  public static Parsed read(String sql) {
    Statement statement = new Statement(StatementKind.OTHER, null, null, null);
    StatementFacts facts = new StatementFacts();
    Failure failure = null;
    try {
      statement = parse(sql);
      admit(statement);
      if (statement.tree() != null) {
        facts = StatementReader.read(sql, statement.tree());
      }
    } catch (RuntimeException | StackOverflowError thrown) {
      failure = Failure.of(thrown);
    }
    return new Parsed(statement.kind(), statement.key(), statement.value(), facts, failure);
  }

  /** Gives the statement's parse tree, or throws if a session may not carry it out. */
  public static SqlNode admit(String sql) {
    Statement statement = parse(sql);
    admit(statement);
    if (statement.kind() == StatementKind.SET || statement.kind() == StatementKind.RESET) {
      throw new Refusal("Settings travel with each statement, and are not stored in the session.");
    }
    return statement.tree();
  }

  private record Statement(StatementKind kind, SqlNode tree, String key, String value) {}

  private static Statement parse(String sql) {
    // Flink matches a few commands by pattern before its parser sees the text.
    Operation command = ExtendedParser.INSTANCE.parse(sql).orElse(null);
    if (command instanceof SetOperation set) {
      return setting(StatementKind.SET, set.getKey().orElse(null), set.getValue().orElse(null));
    }
    if (command instanceof ResetOperation reset) {
      return setting(StatementKind.RESET, reset.getKey().orElse(null), null);
    }
    if (command != null) {
      throw new Refusal(
          command.asSummaryString() + " is a command of Flink's terminal client, not SQL.");
    }
    SqlNodeList trees = parseTrees(sql);
    if (trees.size() != 1) {
      throw new Refusal("Flink takes one statement at a time.");
    }
    SqlNode tree = trees.get(0);
    if (tree instanceof SqlSet set) {
      return setting(StatementKind.SET, set.getKeyString(), set.getValueString());
    }
    if (tree instanceof SqlReset reset) {
      return setting(StatementKind.RESET, reset.getKeyString(), null);
    }
    String jar = tree instanceof SqlAddJar add ? add.getPath() : null;
    return new Statement(StatementKind.of(tree), tree, null, jar);
  }

  /** Flink's own wrapper of this loses the cause when the parser's stack overflows. */
  private static SqlNodeList parseTrees(String sql) {
    try {
      return SqlParser.create(sql, PARSER).parseStmtList();
    } catch (SqlParseException e) {
      throw new SqlParserException(
          "SQL parse failed. " + Objects.requireNonNullElse(e.getMessage(), ""), e);
    }
  }

  private static Statement setting(StatementKind kind, String key, String value) {
    return new Statement(kind, null, StringUtils.trim(key), StringUtils.trim(value));
  }

  private static void admit(Statement statement) {
    if (statement.tree() != null) {
      StatementKind.admit(statement.tree());
      FieldWalk.parseTree(statement.tree(), Clauses::admit);
    } else if (statement.value() != null) {
      Settings.admit(Map.of(statement.key(), statement.value()));
    } else if (statement.key() != null) {
      Settings.admitKey(statement.key());
    }
  }
}
