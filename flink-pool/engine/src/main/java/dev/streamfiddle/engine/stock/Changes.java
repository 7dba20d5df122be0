package dev.streamfiddle.engine.stock;

import dev.streamfiddle.engine.cells.CellReader;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.JsonNode;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.databind.ObjectMapper;
import org.apache.flink.table.data.GenericRowData;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.types.logical.RowType.RowField;
import org.apache.flink.types.RowKind;

/** A JSON array of changes: a `kind`, `values` by column name, and maybe a `turn` from 1. */
record Changes(String json, List<RowField> fields) implements Serializable {
  /** Changes that name no turn are in turn 0. */
  List<RowData> inTurn(int turn) {
    List<RowData> rows = new ArrayList<>();
    try {
      for (JsonNode change : new ObjectMapper().readTree(json)) {
        if (change.path("turn").asInt() == turn) {
          rows.add(row(change));
        }
      }
    } catch (IOException cause) {
      throw new UncheckedIOException(cause);
    }
    return rows;
  }

  private RowData row(JsonNode change) {
    RowKind kind =
        Arrays.stream(RowKind.values())
            .filter(each -> each.shortString().equals(change.get("kind").asText()))
            .findFirst()
            .orElseThrow();
    GenericRowData row = new GenericRowData(kind, fields.size());
    for (int index = 0; index < fields.size(); index++) {
      RowField field = fields.get(index);
      String text = change.get("values").get(field.getName()).textValue();
      row.setField(index, CellReader.read(text, field.getType(), ZoneOffset.UTC));
    }
    return row;
  }
}
