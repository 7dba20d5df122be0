package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import dev.streamfiddle.engine.flink.Internals;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.table.data.RowData;

/** Finds the input rows in whatever an operator wraps them in. */
final class Rows implements Decoder.Cells {
  private final Function<Object, List<String>> text;
  private final int arity;
  private final Extra extra;
  private final boolean behindJoinKey;

  /** A column that follows the row's own. */
  enum Extra {
    NONE(null),
    /** What an outer join knows of a row's partners: their number, or whether there was one. */
    MATCHES(new Column("(matches)", "INT")),
    MATCHED(new Column("(matched)", "BOOLEAN")),
    CHANGE(new Column("(change)", "STRING"));

    private final Column column;

    Extra(Column column) {
      this.column = column;
    }
  }

  private Rows(StatePlan plan, Texts texts, int side, Extra extra) {
    text = texts.row(plan.sides.get(side).row().getFields());
    arity = plan.sides.get(side).row().getFieldCount();
    this.extra = extra;
    behindJoinKey = plan.multiJoin;
  }

  /** `side` is null for an operator with one input. */
  static Decoder of(
      StatePlan plan, Texts texts, String role, Integer side, String title, Extra extra) {
    int input = side == null ? 0 : side;
    StatePlan.Side rows = plan.sides.get(input);
    Extra shown = extra == Extra.CHANGE && !rows.updates() ? Extra.NONE : extra;
    List<Column> columns = new ArrayList<>(Texts.columns(rows.row().getFields()));
    if (shown.column != null) {
      columns.add(shown.column);
    }
    return new Decoder(
        texts.section(role, side, title, columns, true), new Rows(plan, texts, input, shown));
  }

  @Override
  public void decode(Object key, Object mapKey, Object value, ObjIntConsumer<List<String>> rows) {
    if (value instanceof RowData row) {
      rows.accept(cells(row, null), 1);
    } else if (value instanceof Integer copies) {
      RowData row = (RowData) mapKey;
      rows.accept(cells(behindJoinKey ? row.getRow(1, arity) : row, null), copies);
    } else if (value instanceof Tuple2<?, ?> pair && pair.f0 instanceof Integer copies) {
      rows.accept(cells((RowData) mapKey, pair.f1), copies);
    } else if (value instanceof Tuple2<?, ?> pair) {
      rows.accept(cells((RowData) pair.f0, pair.f1), 1);
    } else if (value instanceof Collection<?> all) {
      all.forEach(element -> decode(key, mapKey, element, rows));
    } else if (value instanceof Map<?, ?> map) {
      decode(key, mapKey, map.values(), rows);
    } else {
      rows.accept(cells(Internals.find(value, RowData.class, "row", "element"), null), 1);
    }
  }

  private List<String> cells(RowData row, Object partners) {
    List<String> cells = text.apply(row);
    if (extra == Extra.CHANGE) {
      cells.add(row.getRowKind().shortString());
    } else if (extra != Extra.NONE) {
      cells.add(partners.toString().toUpperCase(Locale.ROOT));
    }
    return cells;
  }
}
