package dev.streamfiddle.engine.connectors;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Map;
import org.junit.jupiter.api.Test;

class InertOptionsTest {
  @Test
  void anOptionThatIsNotKnownKeepsOnlyItsKey() {
    assertEquals(
        Map.of("path", "inert", "next-year.class", "inert", "url", "jdbc:mysql:inert"),
        InertOptions.of(
            Map.of("path", "/data", "next-year.class", "a.B", "url", "jdbc:mysql://db/a?x=a.B")));
  }

  @Test
  void aClientsPropertiesAreLeftOut() {
    assertEquals(
        Map.of("properties.group.id", "inert"),
        InertOptions.of(
            Map.of(
                "properties.group.id", "g",
                "properties.key.deserializer", "a.B",
                "value.avro-confluent.properties.a", "a.B")));
  }

  @Test
  void whatDecidesRowsStaysAsItIs() {
    Map<String, String> options =
        Map.of(
            "key.format", "csv",
            "key.csv.field-delimiter", "/",
            "value.debezium-json.schema-include", "true",
            "scan.startup.mode", "latest-offset",
            "sink.partitioner", "round-robin");
    assertEquals(options, InertOptions.of(options));
  }
}
