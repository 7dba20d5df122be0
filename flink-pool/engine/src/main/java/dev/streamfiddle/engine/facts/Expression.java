package dev.streamfiddle.engine.facts;

import java.util.List;
import java.util.Locale;

/** An expression as Flink has resolved it, down to the columns of tables. */
public sealed interface Expression {
  Expression UNKNOWN = new Unknown("unknown");

  /** `path` is the column, and then the fields within it. */
  record Column(String is, String table, List<String> path) implements Expression {
    public Column(String table, List<String> path) {
      this("column", table, path);
    }
  }

  /**
   * `type` is the kind of its logical type. An INTERVAL is in milliseconds, and MONTHS in months.
   */
  record Literal(String is, String value, String type) implements Expression {
    public Literal(String value, String type) {
      this("literal", value, type);
    }
  }

  record Call(String is, String name, List<Expression> operands, String type)
      implements Expression {
    public Call(String name, List<Expression> operands, String type) {
      this("call", name.toUpperCase(Locale.ROOT), operands, type);
    }
  }

  record Unknown(String is) implements Expression {}
}
