package dev.streamfiddle.engine.tables;

import dev.streamfiddle.engine.Handles;
import dev.streamfiddle.engine.cells.CellWriter;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.util.RowDataUtil;
import org.apache.flink.table.data.utils.ProjectedRowData;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.types.RowKind;

/** A table's current rows by a lookup join's key. The worker sends updates as retraction pairs. */
public final class LookupIndex {
  private final String handle = Handles.add(this);
  private final Map<List<String>, List<Entry>> entries = new HashMap<>();
  private final String table;
  private final RowLayout layout;
  private final int[] keys;
  private final List<LogicalType> keyTypes;
  private final ZoneId zone;

  public record Description(String id, String table) {}

  private record Entry(List<String> values, RowData row) {}

  LookupIndex(String table, RowLayout layout, int[] keys, ZoneId zone) {
    this.table = table;
    this.layout = layout;
    this.keys = keys;
    this.zone = zone;
    keyTypes = Arrays.stream(keys).mapToObj(layout.type()::getTypeAt).toList();
  }

  public Description describe() {
    return new Description(handle, table);
  }

  public synchronized void apply(List<Feed.Row> changes) {
    for (Feed.Row change : changes) {
      GenericRowData row = layout.read(change, zone);
      boolean adds = RowDataUtil.isAccumulateMsg(row);
      row.setRowKind(RowKind.INSERT);
      List<Entry> matches =
          entries.computeIfAbsent(
              keyOf(ProjectedRowData.from(keys).replaceRow(row)), key -> new ArrayList<>());
      if (adds) {
        matches.add(new Entry(change.values(), row));
      } else {
        matches.stream()
            .filter(entry -> entry.values().equals(change.values()))
            .findFirst()
            .ifPresent(matches::remove);
      }
    }
  }

  /** As text, because equal values have several internal forms. */
  private List<String> keyOf(RowData key) {
    List<String> parts = new ArrayList<>();
    for (LogicalType type : keyTypes) {
      parts.add(
          CellWriter.write(
              RowData.createFieldGetter(type.copy(true), parts.size()).getFieldOrNull(key), type));
    }
    return parts;
  }

  public synchronized List<RowData> find(RowData key) {
    return entries.getOrDefault(keyOf(key), List.of()).stream().map(Entry::row).toList();
  }

  public RowType keyType() {
    return RowType.of(keyTypes.toArray(LogicalType[]::new));
  }

  public RowType rowType() {
    return layout.type();
  }

  public void close() {
    Handles.remove(handle);
  }
}
