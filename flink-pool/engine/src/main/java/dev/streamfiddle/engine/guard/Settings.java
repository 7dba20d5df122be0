package dev.streamfiddle.engine.guard;

import dev.streamfiddle.engine.flink.EarlyFiring;
import dev.streamfiddle.engine.link.Refusal;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.ConfigOptions;
import org.apache.flink.configuration.ConfigUtils;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.api.config.OptimizerConfigOptions;
import org.apache.flink.table.api.config.TableConfigOptions;

/** The configuration keys that a script may set. None names a class, a path or an address. */
public final class Settings {
  private static final Map<String, ConfigOption<?>> ALLOWED = allowed();

  private Settings() {}

  private static Map<String, ConfigOption<?>> allowed() {
    Set<String> keys =
        Set.of(
            "execution.runtime-mode",
            "table.local-time-zone",
            "table.column-expansion-strategy",
            "table.dynamic-table-options.enabled",
            "table.legacy-nested-row-nullability",
            "table.exec.state.ttl",
            "table.exec.source.idle-timeout",
            "table.exec.source.cdc-events-duplicate",
            "table.exec.mini-batch.enabled",
            "table.exec.mini-batch.allow-latency",
            "table.exec.mini-batch.size",
            "table.exec.sink.not-null-enforcer",
            "table.exec.sink.type-length-enforcer",
            "table.exec.sink.nested-constraint-enforcer",
            "table.exec.sink.upsert-materialize",
            "table.exec.sink.keyed-shuffle",
            "table.exec.sink.require-on-conflict",
            "table.exec.legacy-cast-behaviour",
            "table.exec.disabled-operators",
            "table.exec.sort.default-limit",
            "table.exec.rank.topn-cache-size",
            "table.exec.unbounded-over.version",
            "table.exec.interval-join.min-cleanup-interval",
            "table.exec.deduplicate.insert-update-after-sensitive-enabled",
            "table.exec.deduplicate.mini-batch.compact-changes-enabled",
            "table.optimizer.agg-phase-strategy",
            "table.optimizer.incremental-agg-enabled",
            "table.optimizer.distinct-agg.split.enabled",
            "table.optimizer.distinct-agg.split.bucket-num",
            "table.optimizer.reuse-sub-plan-enabled",
            "table.optimizer.reuse-source-enabled",
            "table.optimizer.source.predicate-pushdown-enabled",
            "table.optimizer.source.aggregate-pushdown-enabled",
            "table.optimizer.join-reorder-enabled",
            "table.optimizer.join.broadcast-threshold",
            "table.optimizer.multi-join.enabled",
            "table.optimizer.multiple-input-enabled",
            "table.optimizer.non-deterministic-update.strategy",
            "table.optimizer.union-all-as-breakpoint-enabled",
            "table.optimizer.sql2rel.project-merge.enabled");
    Map<String, ConfigOption<?>> options = new HashMap<>();
    for (Class<?> holder :
        List.of(
            ExecutionOptions.class,
            TableConfigOptions.class,
            ExecutionConfigOptions.class,
            OptimizerConfigOptions.class)) {
      for (ConfigOption<?> option : ConfigUtils.getAllConfigOptions(holder)) {
        if (keys.contains(option.key())) {
          options.put(option.key(), option);
        }
      }
    }
    // Flink ignores the keys of other versions.
    keys.forEach(
        key -> options.putIfAbsent(key, ConfigOptions.key(key).stringType().noDefaultValue()));
    EarlyFiring.OPTIONS.forEach(option -> options.put(option.key(), option));
    return options;
  }

  static ConfigOption<?> admitKey(String key) {
    ConfigOption<?> option = ALLOWED.get(key);
    if (option == null) {
      throw new Refusal(
          "The setting '"
              + key
              + "' is not allowed here. You can set the time zone, runtime mode, idle timeout, state TTL, mini-batch, early and late firing, and most sink and optimizer switches.");
    }
    return option;
  }

  /** Throws for a key that is not allowed, and for a value that Flink cannot read. */
  public static Configuration admit(Map<String, String> settings) {
    Configuration configuration = Configuration.fromMap(settings);
    settings.keySet().forEach(key -> configuration.get(admitKey(key)));
    zone(configuration);
    return configuration;
  }

  public static ZoneId zone(Configuration configuration) {
    if (!configuration.contains(TableConfigOptions.LOCAL_TIME_ZONE)) {
      return ZoneId.of("UTC");
    }
    TableConfig table = TableConfig.getDefault();
    table.addConfiguration(configuration);
    return table.getLocalTimeZone();
  }
}
