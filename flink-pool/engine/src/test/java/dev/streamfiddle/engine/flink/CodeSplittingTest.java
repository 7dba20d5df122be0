package dev.streamfiddle.engine.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.apache.flink.table.codesplit.JavaCodeSplitter;
import org.junit.jupiter.api.Test;

class CodeSplittingTest {
  private static final List<String> STATEMENTS =
      List.of(
          "total += 1;",
          "text = \"}} \\\" { \\\\\";",
          "text = \"// {\";",
          "total += '}' + '\\'' + '\"';",
          "// it's } here\n",
          "/* \" } */",
          "/*/ } */",
          "total = total / 2;",
          "if (total > 1) { total--; } else { total++; }");

  private static String body(Random random) {
    StringBuilder body = new StringBuilder("{ int local = total; total = local;");
    for (int left = random.nextInt(8); left > 0; left--) {
      body.append(STATEMENTS.get(random.nextInt(STATEMENTS.size())));
    }
    return body.append(" }").toString();
  }

  @Test
  void splitsExactlyTheClassesThatFlinkSplits() {
    Random random = new Random(1);
    int splitCount = 0;
    for (int round = 0; round < 100; round++) {
      List<String> bodies = List.of(body(random), body(random), body(random));
      String code =
          "public class C { int total; String text; public C() %s void a() %s void b() %s }"
              .formatted(bodies.toArray());
      int longest = bodies.stream().mapToInt(String::length).max().orElseThrow();
      assertEquals(longest, CodeSplitting.longestMember(code), code);

      int limit = longest - 2 + random.nextInt(5);
      boolean flinkSplits = !CodeSplitting.splitByFlink(code, limit, 100).equals(code);
      assertEquals(flinkSplits, !JavaCodeSplitter.split(code, limit, 100).equals(code), code);
      splitCount += flinkSplits ? 1 : 0;
    }
    assertTrue(splitCount > 10 && splitCount < 90);
  }

  @Test
  void leavesUnbalancedCodeToFlink() {
    String code = "class C { void a() { ";
    assertEquals(code.length(), CodeSplitting.longestMember(code));
  }
}
