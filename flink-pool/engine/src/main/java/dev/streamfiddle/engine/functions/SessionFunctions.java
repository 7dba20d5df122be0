package dev.streamfiddle.engine.functions;

import dev.streamfiddle.engine.flink.FieldWalk;
import dev.streamfiddle.engine.link.Refusal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.flink.sql.parser.ddl.SqlCreateFunction;
import org.apache.flink.sql.parser.ddl.SqlDropFunction;

/** Lets a session declare any function, and call only those that the operator's jars hold. */
public final class SessionFunctions {
  /** Flink never hears of these. Its names for functions ignore case. */
  private final Map<String, Declaration> lacking = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** What Flink is to be given in place of the statement, if anything. */
  public Optional<String> admit(String sql, SqlNode tree) {
    if (tree instanceof SqlCreateFunction create) {
      Declaration declared = Declaration.of(create);
      if (declared.lack() == null) {
        lacking.remove(declared.name());
        return Optional.of(declared.asSafeSql(create));
      }
      lacking.put(declared.name(), declared);
      return Optional.empty();
    }
    if (tree instanceof SqlDropFunction drop) {
      List<String> path = ((SqlIdentifier) drop.getOperandList().get(0)).names;
      return lacking.remove(path.get(path.size() - 1)) == null
          ? Optional.of(sql)
          : Optional.empty();
    }
    if (!lacking.isEmpty()) {
      FieldWalk.parseTree(tree, this::admitCall);
    }
    return Optional.of(sql);
  }

  private void admitCall(Object node) {
    if (node instanceof SqlCall call
        && call.getOperator() instanceof SqlUnresolvedFunction called) {
      Declaration declared = lacking.get(called.getName());
      if (declared != null) {
        throw new Refusal(
            "The function %s cannot be called. %s".formatted(declared.name(), declared.lack()),
            call.getParserPosition());
      }
    }
  }
}
