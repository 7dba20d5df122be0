package dev.streamfiddle.engine.flink;

import dev.streamfiddle.engine.facts.OperatorFacts.Shape;
import java.time.Duration;
import org.apache.flink.table.expressions.ValueLiteralExpression;
import org.apache.flink.table.planner.plan.logical.CumulativeWindowSpec;
import org.apache.flink.table.planner.plan.logical.HoppingWindowSpec;
import org.apache.flink.table.planner.plan.logical.LogicalWindow;
import org.apache.flink.table.planner.plan.logical.SessionGroupWindow;
import org.apache.flink.table.planner.plan.logical.SessionWindowSpec;
import org.apache.flink.table.planner.plan.logical.SlidingGroupWindow;
import org.apache.flink.table.planner.plan.logical.TumblingGroupWindow;
import org.apache.flink.table.planner.plan.logical.TumblingWindowSpec;
import org.apache.flink.table.planner.plan.logical.WindowSpec;

/** The lengths of Flink's windows. Each method gives null for a kind that it does not know. */
final class WindowShapes {
  private WindowShapes() {}

  static Shape of(WindowSpec window) {
    if (window instanceof TumblingWindowSpec it) {
      return new Shape("tumble", ms(it.getSize()), null, null, null, ms(it.getOffset()));
    }
    if (window instanceof HoppingWindowSpec it) {
      return new Shape("hop", ms(it.getSize()), ms(it.getSlide()), null, null, ms(it.getOffset()));
    }
    if (window instanceof CumulativeWindowSpec it) {
      return new Shape(
          "cumulate", ms(it.getMaxSize()), null, ms(it.getStep()), null, ms(it.getOffset()));
    }
    return window instanceof SessionWindowSpec it ? session(ms(it.getGap())) : null;
  }

  /** The older GROUP BY TUMBLE(...). */
  static Shape of(LogicalWindow window) {
    if (window instanceof TumblingGroupWindow it) {
      return new Shape("tumble", ms(it.size()), null, null, null, 0L);
    }
    if (window instanceof SlidingGroupWindow it) {
      return new Shape("hop", ms(it.size()), ms(it.slide()), null, null, 0L);
    }
    return window instanceof SessionGroupWindow it ? session(ms(it.gap())) : null;
  }

  private static Shape session(long gapMs) {
    return new Shape("session", null, null, null, gapMs, null);
  }

  private static long ms(Duration length) {
    return length == null ? 0 : length.toMillis();
  }

  private static long ms(ValueLiteralExpression length) {
    return ms(length.getValueAs(Duration.class).orElse(null));
  }
}
