import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.util.Base64;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;

/**
 * Writes a record for each line of input: its topic, timestamp, key and value, then each header's
 * name and value. Commas part them. Bytes are in Base64, and a dash is null.
 */
public class Produce {
  public static void main(String[] arguments) throws Exception {
    Map<String, Object> settings = Map.of("bootstrap.servers", arguments[0]);
    try (var producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer())) {
      for (String line : new BufferedReader(new InputStreamReader(System.in)).lines().toList()) {
        String[] parts = line.split(",", -1);
        var record =
            new ProducerRecord<>(
                parts[0], 0, Long.valueOf(parts[1]), bytes(parts[2]), bytes(parts[3]));
        for (int i = 4; i < parts.length; i += 2) {
          record.headers().add(parts[i], bytes(parts[i + 1]));
        }
        producer.send(record).get();
      }
    }
  }

  private static byte[] bytes(String text) {
    return text.equals("-") ? null : Base64.getDecoder().decode(text);
  }
}
