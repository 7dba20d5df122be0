package dev.streamfiddle.engine.facts;

import dev.streamfiddle.engine.functions.Declaration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a statement's parse tree says. flink-pool's protocol says what each fact means. */
public final class StatementFacts {
  public final List<Name> names = new ArrayList<>();
  public final List<Clause> clauses = new ArrayList<>();
  public final Set<String> identifiers = new LinkedHashSet<>();
  public final Set<String> selected = new LinkedHashSet<>();
  public Definition definition;
  public Command command;
  public Catalog catalog;
  public Declaration function;
  public Map<String, String> options = Map.of();

  public enum Command {
    CREATE_CATALOG,
    USE_CATALOG,
    UPDATE,
    DELETE,
    TRUNCATE,
    ANALYZE,
    SHOW_PARTITIONS,
    DROP_PARTITIONS
  }

  public record Catalog(String name, String type, String database) {}

  public enum Role {
    READS,
    READS_CTE,
    DEFINES_CTE,
    INSERTS,
    OVERWRITES,
    CHANGES,
    CREATES,
    REPLACES,
    COPIES,
    ALTERS,
    RENAMES_TO,
    DROPS,
    USES
  }

  public enum ClauseKind {
    TABLE,
    CONSTANT,
    CTE,
    WINDOW,
    JOIN,
    UNION,
    FILTER,
    GROUPING,
    PATTERN,
    OVER,
    SELECT,
    ORDER,
    RESULT
  }

  public record Name(Role role, List<String> path, int from, int to) {}

  public static final class Clause {
    public final ClauseKind kind;
    public final int from;
    public final int to;
    public final List<Integer> inputs;
    public List<String> names = List.of();
    public List<String> computed = List.of();
    public int conditions;
    public boolean movable;

    public Clause(ClauseKind kind, int from, int to, List<Integer> inputs) {
      this.kind = kind;
      this.from = from;
      this.to = to;
      this.inputs = inputs;
    }
  }

  public static final class Definition {
    public boolean view;
    public boolean temporary;
    public String connector;
    public List<String> columns = List.of();
    public boolean typedColumns;
    public boolean metadata;
    public boolean watermark;
    public boolean partitioned;
    public boolean renamesColumn;
    public Like like;
  }

  public record Like(boolean metadata, boolean watermark, boolean hasOptions) {}
}
