package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.expressions.UnresolvedReferenceExpression;
import org.apache.flink.table.functions.DeclarativeAggregateFunction;
import org.apache.flink.table.planner.plan.utils.AggregateInfo;
import org.apache.flink.table.planner.plan.utils.AggregateInfoList;
import org.apache.flink.table.planner.plan.utils.DistinctInfo;
import org.apache.flink.table.runtime.dataview.DataViewSpec;
import org.apache.flink.table.types.logical.LogicalType;
import org.apache.flink.table.types.logical.LogicalTypeRoot;
import org.apache.flink.table.types.logical.utils.LogicalTypeChecks;

/** The columns of an aggregate's accumulator row, named after the calls that they serve. */
final class Accumulators {
  /** Flink's bookkeeping. The orders are readings of the wall clock, which would not repeat. */
  private static final Set<String> HIDDEN =
      Set.of("mapSize", "firstOrder", "lastOrder", "offset", "defaultValue", "retractList");

  final List<Column> columns = new ArrayList<>();

  private final List<Part> parts = new ArrayList<>();
  private final Texts texts;
  private int end;

  private record Part(Function<RowData, Object> value, Function<Object, String> text) {}

  /** The accumulators begin at the field `start` of their row. */
  Accumulators(AggregatePlan plan, boolean inKeyedState, int start, Texts texts) {
    this.texts = texts;
    end = start;
    AggregateInfoList layout = plan.layout(inKeyedState);
    for (AggregateInfo info : layout.aggInfos()) {
      boolean own = info.aggIndex() < plan.calls().size();
      String name = own ? plan.nameOf(info.aggIndex()) : "(rows)";
      if (info.function() instanceof DeclarativeAggregateFunction declared) {
        addDeclared(name, info, declared.aggBufferAttributes());
      } else {
        int[] given = info.argIndexes();
        addObject(name, info, given.length == 0 ? null : plan.arguments().getTypeAt(given[0]));
      }
    }
    for (DistinctInfo distinct : layout.distinctInfos()) {
      LogicalType type = distinct.accType().getLogicalType();
      Function<RowData, Object> value = getter(type, end++);
      if (!inKeyedState) {
        columns.add(new Column("DISTINCT " + Views.argumentsOf(plan, distinct), "STRING"));
        parts.add(new Part(value, texts.raw(type, distinct.keyType().getLogicalType())));
      }
    }
  }

  List<String> cells(RowData row) {
    if (row.getArity() < end) {
      throw new IllegalStateException("The accumulators are not laid out as planned");
    }
    List<String> cells = new ArrayList<>(parts.size());
    for (Part part : parts) {
      Object value = part.value().apply(row);
      cells.add(value == null ? null : Texts.shortened(part.text().apply(value)));
    }
    return cells;
  }

  private void addDeclared(
      String name, AggregateInfo info, UnresolvedReferenceExpression[] fields) {
    String function = info.agg().getAggregation().getName().replace("$SUM0", "SUM");
    for (int at = 0; at < fields.length; at++) {
      String field = fields[at].getName();
      boolean plain =
          fields.length == 1 || field.equalsIgnoreCase(function) || field.equals("concatAcc");
      LogicalType type = info.externalAccTypes()[at].getLogicalType();
      Function<RowData, Object> value = getter(type, end++);
      if (!field.equals("accDelimiter")) {
        add(plain ? name : name + " (" + field + ")", type, null, value);
      }
    }
  }

  private void addObject(String name, AggregateInfo info, LogicalType element) {
    LogicalType type = info.externalAccTypes()[0].getLogicalType();
    Function<RowData, Object> whole = getter(type, end++);
    if (!type.isAnyOf(LogicalTypeRoot.ROW, LogicalTypeRoot.STRUCTURED_TYPE)) {
      add(name, type, element, whole);
      return;
    }
    List<String> fields = LogicalTypeChecks.getFieldNames(type);
    List<String> shown = new ArrayList<>(fields);
    if (Views.isBuiltIn(info)) {
      shown.removeAll(HIDDEN);
      shown.removeAll(Views.ORDERS);
    }
    for (DataViewSpec view : info.viewSpecs()) {
      shown.remove(fields.get(view.getFieldIndex()));
    }
    for (String field : shown) {
      int at = fields.indexOf(field);
      LogicalType fieldType = type.getChildren().get(at);
      Function<RowData, Object> inner = getter(fieldType, at);
      add(
          shown.size() == 1 ? name : name + " (" + field + ")",
          fieldType,
          element,
          whole.andThen(it -> it == null ? null : inner.apply((RowData) it)));
    }
  }

  private void add(
      String name, LogicalType type, LogicalType element, Function<RowData, Object> value) {
    boolean raw = type.is(LogicalTypeRoot.RAW);
    columns.add(raw ? new Column(name, "STRING") : Texts.column(name, type));
    parts.add(new Part(value, raw ? texts.raw(type, element) : texts.of(type)));
  }

  private static Function<RowData, Object> getter(LogicalType type, int at) {
    return RowData.createFieldGetter(type.copy(true), at)::getFieldOrNull;
  }
}
