package dev.streamfiddle.engine.guard;

import dev.streamfiddle.engine.flink.version.Syntax;
import dev.streamfiddle.engine.link.Refusal;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlHint;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.flink.sql.parser.ddl.SqlTableOption;

/** What may not appear anywhere inside an allowed statement. */
final class Clauses {
  private static final Set<String> CLASS_NAMING_FUNCTIONS = Set.of("OBJECT_OF", "OBJECT_UPDATE");
  private static final Set<String> SERVICE_FUNCTIONS =
      Set.of("ML_PREDICT", "ML_EVALUATE", "VECTOR_SEARCH");

  /** The parser's own names for the windows of GROUP BY TUMBLE(...), HOP and SESSION. */
  private static final Set<String> GROUP_WINDOWS = Set.of("$TUMBLE", "$HOP", "$SESSION");

  /** Names reach generated Java code, where these could end a string or a comment. */
  private static final Pattern UNSAFE_IN_NAMES = Pattern.compile("[\"\\\\\\p{Cntrl}]|\\*/");

  private Clauses() {}

  static void admit(Object node) {
    if (Syntax.isTypeThatLoadsClass(node)) {
      throw new Refusal(
          "RAW and STRUCTURED types are not allowed here, because they load a Java class by name. ROW holds named fields.",
          ((SqlTypeNameSpec) node).getParserPos());
    } else if (node instanceof SqlTableOption option) {
      admitOption(option.getKeyString(), option.getValueString(), option.getParserPosition());
    } else if (node instanceof SqlHint hint
        && hint.getOptionFormat() == SqlHint.HintOptionFormat.KV_LIST) {
      hint.getOptionKVPairs()
          .forEach((key, value) -> admitOption(key, value, hint.getParserPosition()));
    } else if (node instanceof SqlIdentifier identifier) {
      identifier.names.forEach(name -> admitName(name, identifier.getParserPosition()));
    } else if (node instanceof SqlCall call && call.getOperator() instanceof SqlFunction function) {
      admitFunction(function.getName().toUpperCase(Locale.ROOT), call.getParserPosition());
    }
  }

  private static void admitOption(String key, String value, SqlParserPos at) {
    // The planner serves these tables before it asks any module, so no later check would see them.
    if (key.strip().equalsIgnoreCase("connector.type")) {
      throw new Refusal(
          "The legacy option 'connector.type' is not allowed here. Name the connector with 'connector'.",
          at);
    }
    if (key.strip().equalsIgnoreCase("connector") && value.strip().equalsIgnoreCase("legacy-csv")) {
      throw new Refusal(
          "The 'legacy-csv' connector is not allowed here. Use 'filesystem' with 'format' = 'csv'.",
          at);
    }
  }

  private static void admitName(String name, SqlParserPos at) {
    if (UNSAFE_IN_NAMES.matcher(name).find()) {
      throw new Refusal(
          "A name may not hold a double quote, a backslash, a line break or */ here.", at);
    }
  }

  private static void admitFunction(String name, SqlParserPos at) {
    if (CLASS_NAMING_FUNCTIONS.contains(name)) {
      throw new Refusal(
          name
              + " is not allowed here, because it loads a Java class by name. ROW holds named fields.",
          at);
    }
    if (SERVICE_FUNCTIONS.contains(name)) {
      throw new Refusal(name + " is not allowed here, because it calls an outside service.", at);
    }
    if (name.startsWith("$") && !GROUP_WINDOWS.contains(name)) {
      throw new Refusal(name + " is internal to Flink and not allowed here.", at);
    }
  }
}
