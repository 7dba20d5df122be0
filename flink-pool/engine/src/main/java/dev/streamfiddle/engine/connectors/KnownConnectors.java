package dev.streamfiddle.engine.connectors;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Which tables the jars here can judge as production's would. */
final class KnownConnectors {
  private static final Set<String> CONNECTORS =
      Set.of("kafka", "upsert-kafka", "jdbc", "filesystem");

  /** They need Hadoop. To a file table they are, like JSON, formats that hold only inserts. */
  private static final Set<String> COLUMNAR_FORMATS = Set.of("parquet", "orc");

  /** Well-known formats whose jars are not here. Any other unknown name is taken for a slip. */
  private static final Set<String> ABSENT_FORMATS =
      Set.of("protobuf", "changelog-json", "avro-glue", "sequence-file");

  private KnownConnectors() {}

  /** The options to put to the real factory, or null if its word would not be production's. */
  static Map<String, String> toJudge(Map<String, String> options) {
    String connector = options.getOrDefault("connector", "");
    boolean absentFormat =
        Stream.of("format", "key.format", "value.format")
            .anyMatch(key -> ABSENT_FORMATS.contains(options.getOrDefault(key, "")));
    if (!CONNECTORS.contains(connector) || absentFormat) {
      return null;
    }
    if (connector.equals("jdbc") && options.containsKey("url")) {
      boolean hasDialect =
          Stream.of("jdbc:mysql:", "jdbc:postgresql:", "jdbc:derby:")
              .anyMatch(options.get("url")::startsWith);
      return hasDialect ? options : null;
    }
    String format = options.getOrDefault("format", "");
    if (connector.equals("filesystem") && COLUMNAR_FORMATS.contains(format)) {
      Map<String, String> asJson = new HashMap<>(options);
      asJson.put("format", "json");
      asJson.keySet().removeIf(key -> key.startsWith(format + "."));
      return asJson;
    }
    return options;
  }
}
