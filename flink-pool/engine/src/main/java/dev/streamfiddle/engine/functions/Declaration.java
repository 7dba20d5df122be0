package dev.streamfiddle.engine.functions;

import java.util.List;
import java.util.stream.Collectors;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.flink.sql.parser.ddl.SqlCreateFunction;

/** What a CREATE FUNCTION asks for. `lack` says why this engine cannot run it, or is null. */
public record Declaration(String name, String className, String lack) {
  private static final String REMEDY =
      "On your own machine, name its jar with --jar, with STREAMFIDDLE_JARS, or under jars in a test file.";

  public static Declaration of(SqlCreateFunction create) {
    List<String> path = pathOf(create);
    String className = create.getFunctionClassName().getValueAs(String.class);
    return new Declaration(path.get(path.size() - 1), className, lackOf(create, className));
  }

  private static List<String> pathOf(SqlCreateFunction create) {
    return ((SqlIdentifier) create.getOperandList().get(0)).names;
  }

  private static String lackOf(SqlCreateFunction create, String className) {
    if ("PYTHON".equalsIgnoreCase(create.getFunctionLanguage())) {
      return "Python functions do not run here. Those written in Java or Scala do.";
    }
    try {
      if (FunctionJars.hold(className)) {
        return null;
      }
    } catch (LinkageError unusable) {
      return "Its class %s cannot be loaded (%s). Build it for this Java and this Flink, and name the jars that it needs too."
          .formatted(className, unusable);
    }
    return FunctionJars.areNamed()
        ? "Its class %s is in none of the jars that were named. %s".formatted(className, REMEDY)
        : "Its class %s is not here, because SQL cannot load code. %s".formatted(className, REMEDY);
  }

  /** The statement without its USING JAR, so that Flink never opens a path that SQL has named. */
  String asSafeSql(SqlCreateFunction create) {
    return "CREATE %s%sFUNCTION %s%s AS '%s'"
        .formatted(
            create.isTemporary() ? "TEMPORARY " : "",
            create.isSystemFunction() ? "SYSTEM " : "",
            create.isIfNotExists() ? "IF NOT EXISTS " : "",
            pathOf(create).stream()
                .map(part -> "`" + part.replace("`", "``") + "`")
                .collect(Collectors.joining(".")),
            className.replace("'", "''"));
  }
}
