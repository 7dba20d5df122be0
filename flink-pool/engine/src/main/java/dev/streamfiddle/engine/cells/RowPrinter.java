package dev.streamfiddle.engine.cells;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.data.utils.CastExecutor;
import org.apache.flink.table.planner.codegen.CodeGeneratorContext;
import org.apache.flink.table.planner.functions.casting.CastRule;
import org.apache.flink.table.planner.functions.casting.CastRuleProvider;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.RowType;
import org.apache.flink.table.types.logical.VarCharType;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/** Turns Flink's rows into text. One printer serves one thread. */
public final class RowPrinter {
  private static final String NO_TEXT = "(no text)";

  private final List<RowData.FieldGetter> getters = new ArrayList<>();
  private final List<Function<Object, String>> displays = new ArrayList<>();
  private final List<LogicalType> types;

  public RowPrinter(RowType row, ZoneId zone) {
    this(row, type -> displayOf(type, zone));
  }

  /** For the rows within a job, whose values Flink may have no text for, as an accumulator's. */
  public static RowPrinter lenient(RowType row, ZoneId zone) {
    return new RowPrinter(row, type -> lenientDisplayOf(type, zone));
  }

  public static Function<Object, String> lenientDisplayOf(LogicalType type, ZoneId zone) {
    if (LogicalTypeChecks.hasNested(type, it -> it.is(LogicalTypeRoot.RAW))) {
      return value -> NO_TEXT;
    }
    Function<Object, String> display;
    try {
      display = displayOf(type, zone);
    } catch (RuntimeException noCast) {
      return value -> NO_TEXT;
    }
    return value -> {
      try {
        return display.apply(value);
      } catch (RuntimeException failure) {
        return NO_TEXT;
      }
    };
  }

  private RowPrinter(RowType row, Function<LogicalType, Function<Object, String>> displayOf) {
    types = row.getChildren();
    for (LogicalType type : types) {
      // Nullable, so that a NULL in a NOT NULL column is shown as what it is.
      getters.add(RowData.createFieldGetter(type.copy(true), getters.size()));
      displays.add(displayOf.apply(type));
    }
  }

  /** The cast that Flink's own clients print with. */
  @SuppressWarnings("unchecked")
  static Function<Object, String> displayOf(LogicalType type, ZoneId zone) {
    if (type.isAnyOf(
        LogicalTypeRoot.CHAR,
        LogicalTypeRoot.VARCHAR,
        LogicalTypeRoot.TINYINT,
        LogicalTypeRoot.SMALLINT,
        LogicalTypeRoot.INTEGER,
        LogicalTypeRoot.BIGINT,
        LogicalTypeRoot.NULL)) {
      return Object::toString;
    }
    ClassLoader loader = RowPrinter.class.getClassLoader();
    CastRule.Context context =
        CastRule.Context.create(
            true, false, zone, loader, new CodeGeneratorContext(new Configuration(), loader));
    CastExecutor<Object, Object> cast =
        (CastExecutor<Object, Object>)
            CastRuleProvider.create(context, type, VarCharType.STRING_TYPE);
    if (cast == null) {
      throw new TableException("Flink cannot show values of type " + type + " as text.");
    }
    return value -> cast.cast(value).toString();
  }

  /** Flink's display text, or null, for each column. */
  public List<String> display(RowData row) {
    String[] cells = new String[getters.size()];
    for (int i = 0; i < cells.length; i++) {
      Object value = getters.get(i).getFieldOrNull(row);
      cells[i] = value == null ? null : displays.get(i).apply(value);
    }
    return Arrays.asList(cells);
  }

  /** Whether {@link CellReader} could misread the display text, and so needs {@link #exact}. */
  public boolean displayIsLossy() {
    return types.stream().anyMatch(CellWriter::differsFromDisplay);
  }

  public List<String> exact(RowData row, List<String> display) {
    List<String> cells = new ArrayList<>(display);
    for (int i = 0; i < cells.size(); i++) {
      if (CellWriter.differsFromDisplay(types.get(i))) {
        cells.set(i, CellWriter.write(getters.get(i).getFieldOrNull(row), types.get(i)));
      }
    }
    return cells;
  }
}
