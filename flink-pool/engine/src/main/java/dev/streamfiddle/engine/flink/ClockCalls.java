package dev.streamfiddle.engine.flink;

import java.util.Map;
import java.util.TimeZone;
import java.util.function.Supplier;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.planner.utils.InternalConfigOptions;
import org.apache.flink.table.planner.utils.TableConfigUtils;

/** Makes the time functions of a statement with its own clock read that one. */
public final class ClockCalls {
  /** The ways in which generated code reads the wall clock, and what follows the own one's call. */
  private static final Map<String, String> CALLS =
      Map.of(
          "java.lang.System.currentTimeMillis()", "",
          "ctx.timerService().currentProcessingTime()", "",
          "org.apache.flink.table.utils.DateTimeUtils.unixTimestamp()", " / 1000");

  /** Set while the planner generates such a statement's code. */
  private static final ThreadLocal<JobClock> PLANNED_FOR = new ThreadLocal<>();

  private ClockCalls() {}

  /** `clock` is null for the wall clock. */
  static <T> T planFor(JobClock clock, Supplier<T> planning) {
    PLANNED_FOR.set(clock);
    try {
      return planning.get();
    } finally {
      PLANNED_FOR.remove();
    }
  }

  /** A batch query reads the time once, when it is planned. */
  static void setQueryStart(TableConfig config) {
    JobClock clock = PLANNED_FOR.get();
    if (clock != null) {
      long now = clock.now();
      int offset = TimeZone.getTimeZone(TableConfigUtils.getLocalTimeZone(config)).getOffset(now);
      config.set(InternalConfigOptions.TABLE_QUERY_START_EPOCH_TIME, now);
      config.set(InternalConfigOptions.TABLE_QUERY_START_LOCAL_TIME, now + offset);
    }
  }

  public static String redirect(String code) {
    JobClock clock = PLANNED_FOR.get();
    if (clock == null) {
      return code;
    }
    String own = JobClock.class.getName() + ".timeOf(\"" + clock.handle() + "\")";
    StringBuilder redirected = new StringBuilder();
    int copied = 0;
    for (int at = 0; at < code.length(); at = CodeSplitting.endOfToken(code, at)) {
      for (Map.Entry<String, String> call : CALLS.entrySet()) {
        if (code.startsWith(call.getKey(), at) && beginsName(code, at)) {
          redirected.append(code, copied, at).append("(" + own + call.getValue() + ")");
          copied = at + call.getKey().length();
        }
      }
    }
    return redirected.append(code, copied, code.length()).toString();
  }

  private static boolean beginsName(String code, int at) {
    char before = at == 0 ? ' ' : code.charAt(at - 1);
    return before != '.' && !Character.isJavaIdentifierPart(before);
  }
}
