package dev.streamfiddle.engine.flink;

import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkGeneratorSupplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.eventtime.WatermarksWithIdleness;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.groups.UnregisteredMetricsGroup;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.generated.WatermarkGenerator;
import org.apache.flink.util.clock.RelativeClock;
import org.apache.flink.util.clock.SystemClock;

/** The code that Flink generated for a table's WATERMARK clause, and the table's idle timeout. */
public record GeneratedWatermarks(WatermarkGenerator code, Long idleTimeoutMs) {
  public static GeneratedWatermarks of(WatermarkStrategy<RowData> strategy) {
    Object generator =
        strategy.createWatermarkGenerator(
            new WatermarkGeneratorSupplier.Context() {
              @Override
              public MetricGroup getMetricGroup() {
                return new UnregisteredMetricsGroup();
              }

              @Override
              public RelativeClock getInputActivityClock() {
                return SystemClock.getInstance();
              }
            });
    Long idleTimeoutMs = null;
    if (generator instanceof WatermarksWithIdleness<?>) {
      idleTimeoutMs = Internals.read(strategy, "idlenessTimeout", Duration.class).toMillis();
      generator = Internals.read(generator, "watermarks", Object.class);
    }
    return new GeneratedWatermarks(
        Internals.read(generator, "innerWatermarkGenerator", WatermarkGenerator.class),
        idleTimeoutMs);
  }
}
