package dev.streamfiddle.engine.facts;

import java.util.List;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonIgnore;
import org.apache.flink.table.data.RowData;
import org.apache.flink.table.runtime.generated.GeneratedFunction;

/**
 * One of the parts that AND joins in a filter. `code` is Flink's own for it, not yet compiled, and
 * gives a row with its truth. It is null where asking again could give another answer.
 */
public record Condition(
    String text,
    List<String> columns,
    @JsonIgnore GeneratedFunction<FlatMapFunction<RowData, RowData>> code) {}
