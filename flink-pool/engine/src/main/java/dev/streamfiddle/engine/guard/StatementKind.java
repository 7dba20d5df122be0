package dev.streamfiddle.engine.guard;

import dev.streamfiddle.engine.flink.version.Syntax;
import dev.streamfiddle.engine.link.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDelete;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUpdate;
import org.apache.flink.sql.parser.ddl.SqlAddJar;
import org.apache.flink.sql.parser.ddl.SqlAlterDatabase;
import org.apache.flink.sql.parser.ddl.SqlCreateDatabase;
import org.apache.flink.sql.parser.ddl.SqlCreateFunction;
import org.apache.flink.sql.parser.ddl.SqlDropDatabase;
import org.apache.flink.sql.parser.ddl.SqlDropFunction;
import org.apache.flink.sql.parser.ddl.SqlReplaceTableAs;
import org.apache.flink.sql.parser.ddl.SqlUseDatabase;
import org.apache.flink.sql.parser.ddl.catalog.SqlCreateCatalog;
import org.apache.flink.sql.parser.ddl.catalog.SqlDropCatalog;
import org.apache.flink.sql.parser.ddl.catalog.SqlUseCatalog;
import org.apache.flink.sql.parser.ddl.table.SqlAlterTable;
import org.apache.flink.sql.parser.ddl.table.SqlAnalyzeTable;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTable;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTableAs;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTableLike;
import org.apache.flink.sql.parser.ddl.table.SqlDropTable;
import org.apache.flink.sql.parser.ddl.view.SqlAlterViewAs;
import org.apache.flink.sql.parser.ddl.view.SqlAlterViewRename;
import org.apache.flink.sql.parser.ddl.view.SqlCreateView;
import org.apache.flink.sql.parser.ddl.view.SqlDropView;
import org.apache.flink.sql.parser.dml.RichSqlInsert;
import org.apache.flink.sql.parser.dml.SqlExecute;
import org.apache.flink.sql.parser.dml.SqlStatementSet;
import org.apache.flink.sql.parser.dml.SqlTruncateTable;
import org.apache.flink.sql.parser.dql.SqlDescribeCatalog;
import org.apache.flink.sql.parser.dql.SqlDescribeDatabase;
import org.apache.flink.sql.parser.dql.SqlRichDescribeTable;
import org.apache.flink.sql.parser.dql.SqlRichExplain;
import org.apache.flink.sql.parser.dql.SqlShowCatalogs;
import org.apache.flink.sql.parser.dql.SqlShowColumns;
import org.apache.flink.sql.parser.dql.SqlShowCreateCatalog;
import org.apache.flink.sql.parser.dql.SqlShowCreateTable;
import org.apache.flink.sql.parser.dql.SqlShowCreateView;
import org.apache.flink.sql.parser.dql.SqlShowCurrentCatalog;
import org.apache.flink.sql.parser.dql.SqlShowCurrentDatabase;
import org.apache.flink.sql.parser.dql.SqlShowDatabases;
import org.apache.flink.sql.parser.dql.SqlShowFunctions;
import org.apache.flink.sql.parser.dql.SqlShowPartitions;
import org.apache.flink.sql.parser.dql.SqlShowTables;

/** The statements that may run, as the worker needs to tell them apart. */
public enum StatementKind {
  QUERY,
  /** INSERT, CREATE TABLE AS, a statement set and the like. */
  WRITE,
  /** A plain INSERT INTO whose source is a VALUES list. */
  INSERT_VALUES,
  DEFINITION,
  /** SHOW and DESCRIBE. */
  INSPECTION,
  EXPLAIN,
  SET,
  RESET,
  ADD_JAR,
  OTHER;

  private static final Set<Class<?>> WRITES =
      Set.of(
          RichSqlInsert.class,
          SqlUpdate.class,
          SqlDelete.class,
          SqlStatementSet.class,
          SqlCreateTableAs.class,
          SqlReplaceTableAs.class);
  private static final Set<Class<?>> DEFINITIONS =
      Set.of(
          SqlCreateTable.class,
          SqlCreateTableLike.class,
          SqlDropTable.class,
          SqlTruncateTable.class,
          SqlAnalyzeTable.class,
          SqlCreateView.class,
          SqlDropView.class,
          SqlAlterViewAs.class,
          SqlAlterViewRename.class,
          SqlCreateFunction.class,
          SqlDropFunction.class,
          SqlCreateDatabase.class,
          SqlAlterDatabase.class,
          SqlDropDatabase.class,
          SqlUseDatabase.class,
          SqlCreateCatalog.class,
          SqlDropCatalog.class,
          SqlUseCatalog.class);
  private static final Set<Class<?>> INSPECTIONS =
      Set.of(
          SqlShowCatalogs.class,
          SqlShowCreateCatalog.class,
          SqlDescribeCatalog.class,
          SqlShowCurrentCatalog.class,
          SqlShowDatabases.class,
          SqlShowCurrentDatabase.class,
          SqlShowTables.class,
          SqlShowColumns.class,
          SqlShowPartitions.class,
          SqlShowFunctions.class,
          SqlShowCreateTable.class,
          SqlShowCreateView.class,
          SqlRichDescribeTable.class,
          SqlDescribeDatabase.class);

  /** Why a family is refused, by a word in the name of its parse node. The first match counts. */
  private static final List<Map.Entry<String, String>> REASONS =
      List.of(
          Map.entry(
              "Function",
              "ALTER FUNCTION is not allowed here. Drop the function and create it again."),
          Map.entry(
              "Jar",
              "SQL may not load a jar here, because that runs code on the server. On your own machine, --jar makes CREATE FUNCTION work for a jar's classes."),
          Map.entry(
              "Catalog",
              "ALTER CATALOG is not allowed here, because a stand-in catalog has no connection to change."),
          Map.entry(
              "Module", "Modules are not allowed here, because they load code on the server."),
          Map.entry(
              "Plan",
              "Plan files are not allowed here, because they are read and written on the server. EXPLAIN shows a plan."),
          Map.entry(
              "Job",
              "Job control is not allowed here, because other people's jobs share the cluster. Stop ends your own."),
          Map.entry(
              "Materialized",
              "Materialized tables are not allowed here, because their jobs outlive the run. CREATE TABLE ... AS SELECT works."),
          Map.entry("Model", "Models are not allowed here, because they call outside services."),
          Map.entry(
              "Connection",
              "Connections are not allowed here, because they reach outside services."),
          Map.entry(
              "Procedure", "Procedures are not allowed here, because they run code on the server."),
          Map.entry(
              "StatementSet",
              "A statement set needs both its BEGIN and its END, with only INSERT statements between them."));

  static StatementKind of(SqlNode tree) {
    if (tree instanceof SqlExecute execute) {
      return of(execute.getStatement()) == QUERY ? QUERY : WRITE;
    }
    if (tree instanceof SqlRichExplain) {
      return EXPLAIN;
    }
    if (tree instanceof SqlAddJar) {
      return ADD_JAR;
    }
    if (tree instanceof RichSqlInsert insert
        && !insert.isOverwrite()
        && insert.getSource().getKind() == SqlKind.VALUES) {
      return INSERT_VALUES;
    }
    if (WRITES.contains(tree.getClass())) {
      return WRITE;
    }
    if (Syntax.REFUSED_ALTERATIONS.contains(tree.getClass())) {
      return OTHER;
    }
    if (DEFINITIONS.contains(tree.getClass()) || tree instanceof SqlAlterTable) {
      return DEFINITION;
    }
    if (INSPECTIONS.contains(tree.getClass()) || Syntax.INSPECTIONS.contains(tree.getClass())) {
      return INSPECTION;
    }
    return tree.isA(SqlKind.QUERY) ? QUERY : OTHER;
  }

  /** Refuses an unknown statement, also inside a wrapper. */
  static void admit(SqlNode tree) {
    if (tree instanceof SqlExecute execute) {
      admit(execute.getStatement());
    } else if (tree instanceof SqlRichExplain explain) {
      admit(explain.getStatement());
    } else if (tree instanceof SqlStatementSet set) {
      set.getInserts().forEach(StatementKind::admit);
    } else if (of(tree) == OTHER || of(tree) == ADD_JAR) {
      throw new Refusal(reasonToRefuse(tree));
    }
  }

  private static String reasonToRefuse(SqlNode tree) {
    if (tree.getKind() == SqlKind.PROCEDURE_CALL) {
      SqlNode called = ((SqlCall) tree).operand(0);
      return "CALL %s is not allowed here: a procedure is code of the store itself, which a stand-in does not have."
          .formatted(called instanceof SqlCall call ? call.getOperator().getName() : called);
    }
    String name = tree.getClass().getSimpleName();
    return REASONS.stream()
        .filter(reason -> name.contains(reason.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(
            "This kind of statement is not allowed here. Queries, INSERT, and statements about tables, views, databases and catalogs are.");
  }
}
