package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.functions.FunctionJars;
import java.util.List;
import java.util.stream.Stream;

/** Where Flink and Java only compute, so that a thread can leave with no harm to other runs. */
public final class Computation {
  /** Every long text or array that a function builds is allocated in one of these. */
  public static final List<String> VALUE_MAKERS =
      List.of(
          "java.lang.AbstractStringBuilder",
          "java.lang.String",
          "java.lang.StringLatin1",
          "java.lang.StringUTF16",
          "java.util.ArrayList",
          "java.util.Arrays",
          "jdk.internal.misc.Unsafe",
          "org.apache.commons.lang3.StringUtils",
          "org.apache.flink.table.data.binary.BinarySegmentUtils",
          "org.apache.flink.table.data.binary.BinaryStringData",
          "org.apache.flink.table.data.binary.BinaryStringDataUtil",
          "org.apache.flink.table.runtime.functions.SqlFunctionUtils",
          "org.apache.flink.table.utils.EncodingUtils");

  private static final String[] PACKAGES = {
    "java.math.",
    "java.util.regex.",
    "org.apache.calcite.",
    "org.apache.flink.calcite.",
    "org.apache.flink.cep.",
    "org.apache.flink.sql.",
    "org.apache.flink.table.",
    "org.codehaus.",
    "dev.streamfiddle.engine.facts.",
    "dev.streamfiddle.engine.flink."
  };

  private static final String GATEWAY = "org.apache.flink.table.gateway.";
  private static final String PLANNER_CACHE =
      "org.apache.flink.calcite.shaded.com.google.common.cache.";

  private Computation() {}

  /** Generated classes have no package. */
  public static boolean mayEndIn(String className) {
    return !className.contains(".")
        || FunctionJars.hold(className)
        || (Stream.of(PACKAGES).anyMatch(className::startsWith)
            && !className.startsWith(GATEWAY)
            && !className.startsWith(Computation.class.getName()));
  }

  /** A failure beneath this frame would reach other threads too, or last as long as the JVM. */
  public static boolean servesOthers(StackWalker.StackFrame frame) {
    return frame.getClassName().startsWith(PLANNER_CACHE)
        || frame.getMethodName().equals("<clinit>");
  }
}
