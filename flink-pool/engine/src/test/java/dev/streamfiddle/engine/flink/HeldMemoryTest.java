package dev.streamfiddle.engine.flink;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class HeldMemoryTest {
  private static final int SAMPLES = 128;

  private static double megabytesOf(Object root, int samples) {
    return HeldMemory.reachedFrom(List.of(root), samples) / 1e6;
  }

  @Test
  void aSampleStandsForTheWholeOfEachKindOfMap() {
    List<Map<Integer, byte[]>> maps =
        List.of(new HashMap<>(), new LinkedHashMap<>(), new TreeMap<>());
    for (Map<Integer, byte[]> map : maps) {
      for (int key = 0; key < 20_000; key++) {
        map.put(key, new byte[1000]);
      }
      assertEquals(22, megabytesOf(map, SAMPLES), 3, map.getClass().getName());
    }
  }

  @Test
  void whatAllEntriesShareCountsOnce() {
    byte[] shared = new byte[1_000_000];
    List<Object[]> rows = new ArrayList<>();
    for (int row = 0; row < 50_000; row++) {
      rows.add(new Object[] {shared});
    }
    assertEquals(2.3, megabytesOf(rows, SAMPLES), 0.3);
  }

  @Test
  void aCloserLookFindsTheOneLargeEntry() {
    Object[] entries = new Object[10_000];
    entries[4321] = new byte[5_000_000];
    assertEquals(5, megabytesOf(entries, 16_384), 0.1);
  }
}
