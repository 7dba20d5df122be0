package dev.streamfiddle.engine.flink;

import java.util.List;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ReadableConfig;
import org.apache.flink.table.planner.plan.nodes.exec.ExecNode;
import org.apache.flink.table.planner.plan.nodes.exec.stream.StreamExecGroupWindowAggregate;
import org.apache.flink.table.planner.plan.utils.WindowEmitStrategy;

/** The `table.exec.emit.*` settings, which the planner declares for itself. */
public final class EarlyFiring {
  private static final ConfigOption<Boolean> EARLY =
      WindowEmitStrategy.TABLE_EXEC_EMIT_EARLY_FIRE_ENABLED();
  private static final ConfigOption<Boolean> LATE =
      WindowEmitStrategy.TABLE_EXEC_EMIT_LATE_FIRE_ENABLED();

  public static final List<ConfigOption<?>> OPTIONS =
      List.of(
          EARLY,
          LATE,
          WindowEmitStrategy.TABLE_EXEC_EMIT_EARLY_FIRE_DELAY(),
          WindowEmitStrategy.TABLE_EXEC_EMIT_LATE_FIRE_DELAY(),
          WindowEmitStrategy.TABLE_EXEC_EMIT_ALLOW_LATENESS());

  private EarlyFiring() {}

  /** Such a window also fires by the wall clock. */
  static boolean appliesTo(ExecNode<?> node, ReadableConfig settings) {
    return node instanceof StreamExecGroupWindowAggregate
        && (settings.get(EARLY) || settings.get(LATE));
  }
}
