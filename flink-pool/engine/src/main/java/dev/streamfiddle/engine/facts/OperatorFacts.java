package dev.streamfiddle.engine.facts;

import java.util.List;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;

/** One operator of a job. core's `operatorSchema` says what each fact means. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public final class OperatorFacts {
  public int id;
  public String name;
  public String description;
  public List<Integer> inputs;
  @JsonInclude public String table;
  public String kind;
  public List<Column> columns = List.of();
  public List<String> keys = List.of();
  public List<String> changelogMode = List.of();
  public List<Integer> sides;
  public String timeColumn;
  public List<String> upsertKey;
  public String filter;
  public List<Condition> conditions;
  public Window window;
  public String joinType;
  public String joinCondition;
  public List<String> nullSafeKeys;
  public Lookup lookup;
  public List<String> timeColumns;
  public Frame frame;
  public List<String> sumsBy;
  public Bounds bounds;
  public Long withinMs;
  public List<Long> ttlMs;
  public String time;
  public String keeps;
  public Long limit;
  public Watermark watermark;
  public Long intervalMs;
  public Boolean empty;
  public Boolean lostWindow;
  public Boolean takesInputsInTurn;
  public Boolean readsClock;
  public Boolean readsOwnClock;
  public Boolean readsChance;

  public record Column(String name, String type) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Shape(
      String kind, Long sizeMs, Long slideMs, Long stepMs, Long gapMs, Long offsetMs) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Window(
      Shape shape,
      boolean assigns,
      List<String> keyOrigins,
      List<String> ends,
      Boolean sliced,
      String zone) {
    public Window(Shape shape, boolean assigns, List<String> keyOrigins) {
      this(shape, assigns, keyOrigins, null, null, null);
    }
  }

  public record Lookup(String table, List<String> columns) {}

  @JsonInclude(JsonInclude.Include.NON_NULL)
  public record Frame(String unit, Long preceding, List<Integer> lags, List<Order> order) {}

  public record Order(String column, boolean descending, boolean nullsLast) {}

  public record Bounds(long lowerMs, long upperMs) {}

  public record Watermark(String column, Expression formula) {}
}
