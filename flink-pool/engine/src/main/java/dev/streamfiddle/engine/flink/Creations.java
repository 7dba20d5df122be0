package dev.streamfiddle.engine.flink;

import java.util.HashMap;
import java.util.Map;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.flink.sql.parser.ddl.SqlTableOption;

/** The parts that definitions have in common, which each version of the parser names otherwise. */
public final class Creations {
  private Creations() {}

  static SqlIdentifier name(SqlNode definition) {
    return Internals.find(
        definition, SqlIdentifier.class, "name", "tableName", "viewName", "viewIdentifier");
  }

  /** Where a key is given twice, the last counts. */
  public static Map<String, String> options(SqlNode creation) {
    Map<String, String> options = new HashMap<>();
    for (SqlNode node : list(creation, "properties", "propertyList")) {
      SqlTableOption option = (SqlTableOption) node;
      options.put(option.getKeyString(), option.getValueString());
    }
    return options;
  }

  /** Null where there is none. */
  public static String comment(SqlNode creation) {
    SqlCharStringLiteral comment = Internals.find(creation, SqlCharStringLiteral.class, "comment");
    return comment == null ? null : comment.getValueAs(String.class);
  }

  static SqlNodeList list(SqlNode owner, String... names) {
    SqlNodeList list = Internals.find(owner, SqlNodeList.class, names);
    return list == null ? SqlNodeList.EMPTY : list;
  }
}
