package dev.streamfiddle.engine.flink;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.apache.flink.api.common.JobID;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;
import org.apache.flink.runtime.jobgraph.OperatorID;
import org.apache.flink.runtime.metrics.MetricRegistryConfiguration;
import org.apache.flink.runtime.metrics.MetricRegistryImpl;
import org.apache.flink.runtime.metrics.groups.AbstractMetricGroup;
import org.apache.flink.runtime.metrics.groups.InternalOperatorMetricGroup;
import org.apache.flink.runtime.metrics.scope.ScopeFormat;

/** Keeps the few operator metrics that a run shows, also after their task has ended. */
public final class OperatorMetrics extends MetricRegistryImpl {
  private static final Set<String> LATE_COUNTERS =
      Set.of("numLateRecordsDropped", "leftNumLateRecordsDropped", "rightNumLateRecordsDropped");
  private static final Set<String> OTHERS =
      Set.of("numRecordsIn", "numRecordsOut", "currentInputWatermark", "currentOutputWatermark");

  private final Map<String, Map<String, Metric>> byJob = new ConcurrentHashMap<>();

  /** `dropped` is null without a counter, and `watermark` before the first one. */
  public record Reading(long rowsIn, long rowsOut, Long dropped, Long watermark) {}

  OperatorMetrics(MetricRegistryConfiguration configuration) {
    super(configuration);
  }

  public void watch(JobID job) {
    byJob.put(job.toString(), new ConcurrentHashMap<>());
  }

  public void forget(JobID job) {
    byJob.remove(job.toString());
  }

  public Reading read(JobID job, OperatorID operator, boolean source) {
    Map<String, Metric> metrics = byJob.getOrDefault(job.toString(), Map.of());
    String prefix = operator.toString();
    Function<String, Long> value = name -> valueOf(metrics.get(prefix + name));
    Long watermark = value.apply(source ? "currentOutputWatermark" : "currentInputWatermark");
    return new Reading(
        Objects.requireNonNullElse(value.apply("numRecordsIn"), 0L),
        Objects.requireNonNullElse(value.apply("numRecordsOut"), 0L),
        LATE_COUNTERS.stream().map(value).filter(Objects::nonNull).reduce(Long::sum).orElse(null),
        watermark == null || watermark == Long.MIN_VALUE ? null : watermark);
  }

  /** Counts nothing for an operator that has no such counter, or has not opened. */
  public LongSupplier lateCounter(JobID job, OperatorID operator) {
    Map<String, Metric> metrics = byJob.getOrDefault(job.toString(), Map.of());
    List<Metric> counters =
        LATE_COUNTERS.stream()
            .map(it -> metrics.get(operator + it))
            .filter(Objects::nonNull)
            .toList();
    return () -> {
      long count = 0;
      for (Metric counter : counters) {
        count += valueOf(counter);
      }
      return count;
    };
  }

  private static Long valueOf(Metric metric) {
    if (metric instanceof Counter counter) {
      return counter.getCount();
    }
    return metric instanceof Gauge<?> gauge ? (Long) gauge.getValue() : null;
  }

  @Override
  @SuppressWarnings("rawtypes")
  public void register(Metric metric, String name, AbstractMetricGroup group) {
    if (group instanceof InternalOperatorMetricGroup operator
        && (OTHERS.contains(name) || LATE_COUNTERS.contains(name))) {
      Map<String, String> scope = operator.getAllVariables();
      Map<String, Metric> metrics = byJob.get(scope.get(ScopeFormat.SCOPE_JOB_ID));
      if (metrics != null) {
        metrics.put(scope.get(ScopeFormat.SCOPE_OPERATOR_ID) + name, metric);
      }
    }
  }

  @Override
  @SuppressWarnings("rawtypes")
  public void unregister(Metric metric, String name, AbstractMetricGroup group) {}
}
