package dev.streamfiddle.engine.flink.version;

import java.util.Set;
import org.apache.flink.sql.parser.dql.SqlRichDescribeFunction;
import org.apache.flink.sql.parser.type.SqlRawTypeNameSpec;
import org.apache.flink.sql.parser.type.SqlStructuredTypeNameSpec;

/** The parse nodes that the guard must know of in this version alone. */
public final class Syntax {
  /** Further statements that only show something. */
  public static final Set<Class<?>> INSPECTIONS = Set.of(SqlRichDescribeFunction.class);

  /** Kinds of ALTER TABLE that do more than change a definition. */
  public static final Set<Class<?>> REFUSED_ALTERATIONS = Set.of();

  private Syntax() {}

  public static boolean isTypeThatLoadsClass(Object node) {
    return node instanceof SqlRawTypeNameSpec || node instanceof SqlStructuredTypeNameSpec;
  }
}
