package dev.streamfiddle.engine.tables;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Keeps each partition's watermark back until a burst ends, as a periodic timer would. */
final class WithheldWatermarks {
  private final Map<String, Long> highest = new LinkedHashMap<>();

  /** A row that does not withhold its watermark is followed by all that were withheld before it. */
  synchronized List<Emission> pass(List<Feed.Row> rows, List<Emission> emissions) {
    List<Emission> passed = new ArrayList<>();
    for (int i = 0; i < rows.size(); i++) {
      Emission row = emissions.get(i);
      boolean withholds = Boolean.TRUE.equals(rows.get(i).withholds());
      if (!withholds && highest.isEmpty()) {
        passed.add(row);
        continue;
      }
      if (row.watermark() != null) {
        highest.merge(row.partition(), row.watermark(), Math::max);
      }
      passed.add(new Emission(row.partition(), row.row(), row.eventTime(), null, false));
      if (!withholds) {
        highest.forEach((name, mark) -> passed.add(new Emission(name, null, null, mark, false)));
        highest.clear();
      }
    }
    return passed;
  }
}
