package dev.streamfiddle.engine.flink.state;

import dev.streamfiddle.engine.facts.OperatorFacts.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.table.planner.plan.utils.AggregateInfo;
import org.apache.flink.table.planner.plan.utils.AggregateInfoList;
import org.apache.flink.table.planner.plan.utils.DistinctInfo;
import org.apache.flink.table.runtime.dataview.DataViewSpec;
import org.apache.flink.table.runtime.dataview.ListViewSpec;
import org.apache.flink.table.runtime.dataview.MapViewSpec;
import org.apache.flink.table.runtime.functions.aggregate.BuiltInAggregateFunction;
import org.apache.flink.table.types.DataType;

/**
 * The maps and lists that aggregates keep beside their accumulators, by the name of their state.
 */
final class Views {
  /** FIRST_VALUE and LAST_VALUE order their values by the wall clock. */
  static final Set<String> ORDERS = Set.of("orderToValueMap", "valueToOrderMap");

  private static final String FOR_NULL = "_null_state";

  private final Map<String, Decoder> decoders = new HashMap<>();
  private final AggregatePlan plan;
  private final Texts texts;

  Views(AggregatePlan plan, Texts texts) {
    this.plan = plan;
    this.texts = texts;
    AggregateInfoList layout = plan.layout(true);
    for (AggregateInfo info : layout.aggInfos()) {
      for (DataViewSpec view : info.viewSpecs()) {
        add(info, view);
      }
    }
    for (DistinctInfo distinct : layout.distinctInfos()) {
      add(distinct);
    }
  }

  static boolean isBuiltIn(AggregateInfo info) {
    return info.function() instanceof BuiltInAggregateFunction;
  }

  static String argumentsOf(AggregatePlan plan, DistinctInfo distinct) {
    return plan.argumentNames(Arrays.stream(distinct.argIndexes()).boxed().toList());
  }

  boolean has(String state) {
    return decoders.containsKey(state);
  }

  /** Null for one that is not shown. */
  Decoder get(String state) {
    return decoders.get(state);
  }

  /** Without retractions, Flink stores a flag for a value, and not how often it came. */
  private void add(DistinctInfo distinct) {
    String state = distinct.dataViewSpec().get().getStateId();
    String name = argumentsOf(plan, distinct);
    Function<Object, String> text = texts.external(distinct.keyType());
    Decoder.Cells cells =
        (key, value, stored, rows) ->
            rows.accept(
                Collections.singletonList(text.apply(value)),
                distinct.consumeRetraction() && stored instanceof Long count
                    ? count.intValue()
                    : 1);
    List<Column> columns = List.of(column(name, distinct.keyType()));
    decoders.put(state, decoder("Distinct values of " + name, columns, cells));
    // A DISTINCT leaves NULL out, but for a few functions.
    decoders.put(state + FOR_NULL, null);
  }

  private void add(AggregateInfo info, DataViewSpec view) {
    String state = view.getStateId();
    String field = state.substring(state.indexOf('$') + 1);
    String call = plan.nameOf(info.aggIndex());
    boolean builtIn = isBuiltIn(info);
    String title =
        !builtIn
            ? field + " of " + call
            : (field.startsWith("retract") ? "Values taken back from " : "Values of ") + call;
    int[] given = info.argIndexes();
    String name = builtIn && given.length > 0 ? plan.argumentNames(List.of(given[0])) : null;
    if (view instanceof ListViewSpec list) {
      addList(state, title, name == null ? "value" : name, list.getElementDataType());
    } else if (builtIn && field.equals("orderToValueMap")) {
      decoders.put(state, null);
    } else if (view instanceof MapViewSpec map) {
      addMap(state, title, name, map);
    }
  }

  private void addList(String state, String title, String name, DataType element) {
    Function<Object, String> text = texts.external(element);
    Decoder.Cells cells =
        (key, mapKey, list, rows) -> {
          for (Object value : (List<?>) list) {
            rows.accept(Collections.singletonList(text.apply(value)), 1);
          }
        };
    decoders.put(state, decoder(title, List.of(column(name, element)), cells).growingAtEnd());
  }

  /** A built-in function's map has an argument's values for keys, and counts them. */
  private void addMap(String state, String title, String argument, MapViewSpec map) {
    Function<Object, String> keys = texts.external(map.getKeyDataType());
    Function<Object, String> values = texts.external(map.getValueDataType());
    List<Column> columns = new ArrayList<>();
    columns.add(column(argument == null ? "key" : argument, map.getKeyDataType()));
    boolean counts =
        argument != null
            && (state.endsWith("$valueToOrderMap")
                || Number.class.isAssignableFrom(map.getValueDataType().getConversionClass()));
    if (!counts) {
      columns.add(column("value", map.getValueDataType()));
    }
    Decoder.Cells cells =
        (key, mapKey, stored, rows) -> {
          if (counts) {
            int copies =
                stored instanceof Collection<?> all ? all.size() : ((Number) stored).intValue();
            rows.accept(Collections.singletonList(keys.apply(mapKey)), copies);
          } else {
            rows.accept(Arrays.asList(keys.apply(mapKey), values.apply(stored)), 1);
          }
        };
    decoders.put(state, decoder(title, columns, cells));
    decoders.put(state + FOR_NULL, decoder(title + ", under NULL", columns, cells));
  }

  private Decoder decoder(String title, List<Column> columns, Decoder.Cells cells) {
    return new Decoder(texts.section("values", null, title, columns, false), cells);
  }

  private static Column column(String name, DataType type) {
    return Texts.column(name, type.getLogicalType());
  }
}
