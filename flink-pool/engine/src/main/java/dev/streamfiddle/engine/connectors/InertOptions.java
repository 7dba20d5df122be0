package dev.streamfiddle.engine.connectors;

import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A table's options with nothing left in them that a factory could load or open. The keys stay, so
 * that a factory still misses what is absent and refuses what it does not know. A value stays only
 * under a key that is known to name no class, path or address.
 */
public final class InertOptions {
  private static final String INERT = "inert";

  private static final String FORMAT = "((key|value)\\.)?";

  private static final Pattern HARMLESS =
      Pattern.compile(
          String.join(
              "|",
              "connector",
              FORMAT + "format",
              FORMAT + "(json|csv|raw|(debezium|canal|maxwell|ogg)-json)\\..+",
              FORMAT + "avro\\.(encoding|codec|timestamp_mapping\\.legacy)",
              "(scan|sink)\\.parallelism",
              "scan\\.watermark\\..+",
              // Kafka
              "key\\.fields(-prefix)?|value\\.fields-include",
              "scan\\.(startup|bounded)\\.(mode|specific-offsets|timestamp-millis)",
              "scan\\.topic-partition-discovery\\.interval",
              "sink\\.(semantic|delivery-guarantee|transaction-naming-strategy)",
              "topic(-pattern)?|properties\\.auto\\.offset\\.reset",
              // JDBC
              "sink\\.(buffer-flush\\.(max-rows|interval)|max-retries)",
              "scan\\.(partition\\.(column|num|(lower|upper)-bound)|fetch-size|auto-commit)",
              "lookup\\.(cache|max-retries|(partial-)?cache\\.[a-z-]+)",
              "connection\\.max-retry-timeout|filter\\.handling\\.policy|compatible-mode",
              // Files
              "source\\.(monitor-interval|report-statistics)",
              "sink\\.(rolling-policy\\.[a-z-]+|shuffle-by-partition\\.enable)",
              "sink\\.partition-commit\\.(trigger|delay|watermark-time-zone)",
              "auto-compaction|compaction\\.file-size"));

  /** A factory hands these to a client, which would load or open even a substitute. */
  private static final Pattern FOR_A_CLIENT =
      Pattern.compile(
          "properties\\.(?!(bootstrap\\.servers|group\\.id|auto\\.offset\\.reset)$).*|"
              + FORMAT
              + "(debezium-)?avro-confluent\\.(schema|(properties|ssl|b\\w+-auth)(\\..*)?)");

  private static final Set<String> BUILT_IN_PARTITIONERS =
      Set.of("default", "fixed", "round-robin", "");

  private static final Pattern JDBC_DIALECT = Pattern.compile("jdbc:[a-z0-9]{1,20}:");

  private InertOptions() {}

  public static Map<String, String> of(Map<String, String> options) {
    Map<String, String> inert = new TreeMap<>();
    options.forEach(
        (key, value) -> {
          if (!FOR_A_CLIENT.matcher(key).matches()) {
            inert.put(key, HARMLESS.matcher(key).matches() ? value : substitute(key, value));
          }
        });
    return inert;
  }

  private static String substitute(String key, String value) {
    if (key.equals("sink.partitioner")) {
      return BUILT_IN_PARTITIONERS.contains(value) ? value : "fixed";
    }
    Matcher dialect = JDBC_DIALECT.matcher(value);
    return key.equals("url") && dialect.lookingAt() ? dialect.group() + INERT : INERT;
  }
}
