package org.apache.flink.table.codesplit;

import dev.streamfiddle.engine.flink.ClockCalls;
import dev.streamfiddle.engine.flink.CodeSplitting;

/** Takes the place of Flink's class of this name, by coming first on the engine's classpath. */
public final class JavaCodeSplitter {
  private JavaCodeSplitter() {}

  public static String split(String code, int maxMethodLength, int maxClassMemberCount) {
    return CodeSplitting.split(ClockCalls.redirect(code), maxMethodLength, maxClassMemberCount);
  }
}
