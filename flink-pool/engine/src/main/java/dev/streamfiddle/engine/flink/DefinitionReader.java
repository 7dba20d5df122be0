package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.catalogs.StandInCatalog;
import dev.streamfiddle.engine.facts.StatementFacts.Catalog;
import dev.streamfiddle.engine.facts.StatementFacts.Command;
import dev.streamfiddle.engine.facts.StatementFacts.Definition;
import dev.streamfiddle.engine.facts.StatementFacts.Like;
import dev.streamfiddle.engine.facts.StatementFacts.Role;
import dev.streamfiddle.engine.functions.Declaration;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.flink.sql.parser.ddl.SqlCreateFunction;
import org.apache.flink.sql.parser.ddl.SqlDropPartitions;
import org.apache.flink.sql.parser.ddl.SqlReplaceTableAs;
import org.apache.flink.sql.parser.ddl.SqlTableColumn;
import org.apache.flink.sql.parser.ddl.SqlUseDatabase;
import org.apache.flink.sql.parser.ddl.SqlWatermark;
import org.apache.flink.sql.parser.ddl.catalog.SqlCreateCatalog;
import org.apache.flink.sql.parser.ddl.catalog.SqlUseCatalog;
import org.apache.flink.sql.parser.ddl.table.SqlAlterTable;
import org.apache.flink.sql.parser.ddl.table.SqlAlterTableRename;
import org.apache.flink.sql.parser.ddl.table.SqlAlterTableRenameColumn;
import org.apache.flink.sql.parser.ddl.table.SqlAnalyzeTable;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTable;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTableAs;
import org.apache.flink.sql.parser.ddl.table.SqlCreateTableLike;
import org.apache.flink.sql.parser.ddl.table.SqlDropTable;
import org.apache.flink.sql.parser.ddl.table.SqlTableLike;
import org.apache.flink.sql.parser.ddl.table.SqlTableLike.FeatureOption;
import org.apache.flink.sql.parser.ddl.table.SqlTableLike.MergingStrategy;
import org.apache.flink.sql.parser.ddl.view.SqlAlterView;
import org.apache.flink.sql.parser.ddl.view.SqlAlterViewAs;
import org.apache.flink.sql.parser.ddl.view.SqlAlterViewRename;
import org.apache.flink.sql.parser.ddl.view.SqlCreateView;
import org.apache.flink.sql.parser.ddl.view.SqlDropView;
import org.apache.flink.sql.parser.dql.SqlShowPartitions;

/** Reads the statements that create, alter or drop a table, a view or a catalog, and USE. */
record DefinitionReader(StatementReader statement) {
  void read(SqlNode tree) {
    if (tree instanceof SqlUseDatabase use) {
      statement.name(Role.USES, use.getDatabaseName());
    } else if (tree instanceof SqlUseCatalog use) {
      statement.facts.command = Command.USE_CATALOG;
      statement.facts.catalog = new Catalog(use.catalogName(), null, null);
    } else if (tree instanceof SqlCreateCatalog create) {
      Map<String, String> options = Creations.options(create);
      statement.facts.command = Command.CREATE_CATALOG;
      statement.facts.catalog =
          new Catalog(
              create.catalogName(), options.get("type"), StandInCatalog.defaultDatabase(options));
    } else if (tree instanceof SqlCreateFunction create) {
      statement.facts.function = Declaration.of(create);
    } else if (tree instanceof SqlAnalyzeTable) {
      statement.facts.command = Command.ANALYZE;
      statement.name(Role.ALTERS, field(tree, "tableName"));
    } else if (tree instanceof SqlShowPartitions) {
      statement.facts.command = Command.SHOW_PARTITIONS;
    } else if (tree instanceof SqlCreateTable || tree instanceof SqlReplaceTableAs) {
      createTable(tree);
    } else if (tree instanceof SqlCreateView view) {
      Definition definition = define(Role.CREATES, Creations.name(view), true, view.isTemporary());
      definition.columns = namesOf(view.getFieldList().getList());
      statement.query(view.getQuery());
    } else if (tree instanceof SqlDropTable drop) {
      define(Role.DROPS, Creations.name(drop), false, drop.isTemporary());
    } else if (tree instanceof SqlDropView drop) {
      define(Role.DROPS, Creations.name(drop), true, drop.isTemporary());
    } else if (tree instanceof SqlAlterTable alter) {
      Definition definition = define(Role.ALTERS, alter.getTableName(), false, false);
      definition.renamesColumn = alter instanceof SqlAlterTableRenameColumn;
      if (alter instanceof SqlDropPartitions) {
        statement.facts.command = Command.DROP_PARTITIONS;
      } else if (alter instanceof SqlAlterTableRename) {
        statement.name(Role.RENAMES_TO, field(alter, "newTableIdentifier"));
      }
    } else if (tree instanceof SqlAlterView alter) {
      define(Role.ALTERS, Creations.name(alter), true, false);
      if (alter instanceof SqlAlterViewAs as) {
        statement.query(as.getNewQuery());
      } else if (alter instanceof SqlAlterViewRename) {
        statement.name(Role.RENAMES_TO, field(alter, "newViewIdentifier"));
      }
    }
  }

  private void createTable(SqlNode table) {
    Role role = table instanceof SqlReplaceTableAs ? Role.REPLACES : Role.CREATES;
    Definition definition =
        define(
            role,
            Creations.name(table),
            false,
            Internals.read(table, "isTemporary", Boolean.class));
    SqlWatermark watermark = Internals.find(table, SqlWatermark.class, "watermark");
    List<SqlNode> columns = Creations.list(table, "columnList").getList();
    statement.facts.options = Creations.options(table);
    definition.connector = statement.facts.options.get("connector");
    definition.columns = namesOf(columns);
    definition.typedColumns = columns.stream().anyMatch(SqlTableColumn.class::isInstance);
    definition.metadata =
        columns.stream().anyMatch(SqlTableColumn.SqlMetadataColumn.class::isInstance);
    definition.watermark = watermark != null;
    definition.partitioned = !Creations.list(table, "partitionKeyList").isEmpty();
    for (SqlNode column : columns) {
      if (column instanceof SqlTableColumn.SqlComputedColumn computed) {
        statement.visit(computed.getExpr());
      }
    }
    if (watermark != null) {
      statement.visit(watermark.getWatermarkStrategy());
    }
    if (table instanceof SqlCreateTableAs as) {
      statement.query(as.getAsQuery());
    } else if (table instanceof SqlReplaceTableAs as) {
      statement.query(as.getAsQuery());
    } else if (table instanceof SqlCreateTableLike copy) {
      SqlTableLike like = copy.getTableLike();
      statement.name(Role.COPIES, like.getSourceTable());
      definition.like =
          new Like(
              takes(like, FeatureOption.METADATA),
              takes(like, FeatureOption.WATERMARKS),
              !like.getOptions().isEmpty());
    }
  }

  /** An option for the feature itself wins over one for ALL. */
  private static boolean takes(SqlTableLike like, FeatureOption feature) {
    boolean taken = true;
    for (FeatureOption scope : List.of(FeatureOption.ALL, feature)) {
      for (SqlTableLike.SqlTableLikeOption option : like.getOptions()) {
        if (option.getFeatureOption() == scope) {
          taken = option.getMergingStrategy() != MergingStrategy.EXCLUDING;
        }
      }
    }
    return taken;
  }

  private Definition define(Role role, SqlNode name, boolean view, boolean temporary) {
    statement.name(role, name);
    Definition definition = new Definition();
    definition.view = view;
    definition.temporary = temporary;
    statement.facts.definition = definition;
    return definition;
  }

  private static List<String> namesOf(List<SqlNode> columns) {
    return columns.stream()
        .map(column -> column instanceof SqlTableColumn typed ? typed.getName() : column)
        .map(name -> StatementReader.lastName((SqlIdentifier) name))
        .toList();
  }

  private static SqlNode field(SqlNode owner, String name) {
    return Internals.read(owner, name, SqlNode.class);
  }
}
