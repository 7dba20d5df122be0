package dev.streamfiddle.engine.flink.version;

import java.util.Set;
import org.apache.flink.sql.parser.ddl.SqlAlterTableCompact;
import org.apache.flink.sql.parser.dql.SqlShowViews;
import org.apache.flink.sql.parser.type.SqlRawTypeNameSpec;

/** The parse nodes that the guard must know of in this version alone. */
public final class Syntax {
  public static final Set<Class<?>> INSPECTIONS = Set.of(SqlShowViews.class);

  /** COMPACT starts a job that rewrites a managed table's files. */
  public static final Set<Class<?>> REFUSED_ALTERATIONS = Set.of(SqlAlterTableCompact.class);

  private Syntax() {}

  public static boolean isTypeThatLoadsClass(Object node) {
    return node instanceof SqlRawTypeNameSpec;
  }
}
