package dev.streamfiddle.engine.link;

import dev.streamfiddle.engine.budgets.Budget;
import dev.streamfiddle.engine.budgets.OverBudget;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParseException;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.commons.lang3.ClassUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.flink.shaded.jackson2.com.fasterxml.jackson.annotation.JsonInclude;
import org.apache.flink.sql.parser.error.SqlValidateException;
import org.apache.flink.table.gateway.api.utils.SqlGatewayException;
import org.apache.flink.table.gateway.service.utils.SqlExecutionException;
import org.apache.flink.util.SerializedThrowable;

/** An exception as the worker needs it: its causes, outermost first, and the root's top frames. */
public record Failure(
    boolean refused,
    List<Cause> causes,
    Position position,
    List<String> frames,
    @JsonInclude(JsonInclude.Include.NON_NULL) Budget budget) {
  /** A StackOverflowError has no message of its own. */
  private static final String TOO_DEEP =
      "The statement is nested too deeply for Flink. Flatten it, or split it into views.";

  private static final int MAX_CAUSES = 24;
  private static final int MAX_FRAMES = 30;
  private static final int MAX_MESSAGE_CHARACTERS = 20_000;

  public record Cause(String type, String message) {}

  /** Counts from 1 within the statement; the end is inclusive. */
  public record Position(int line, int column, int endLine, int endColumn) {
    static Position of(SqlParserPos at) {
      return at == null || at.getLineNum() <= 0
          ? null
          : new Position(
              at.getLineNum(), at.getColumnNum(), at.getEndLineNum(), at.getEndColumnNum());
    }
  }

  public static Failure of(Throwable thrown) {
    List<Cause> causes = new ArrayList<>();
    Position position = null;
    Throwable root = thrown;
    for (Throwable cause = thrown;
        cause != null && causes.size() < MAX_CAUSES;
        cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return new Failure(
            true, List.of(describe(refusal)), Position.of(refusal.position()), List.of(), null);
      }
      if (cause instanceof OverBudget overrun) {
        return new Failure(true, List.of(describe(overrun)), null, List.of(), overrun.budget());
      }
      // The gateway's own wrappers only name an operation's id.
      boolean wrapper =
          cause instanceof SqlGatewayException || cause instanceof SqlExecutionException;
      if (!wrapper || cause.getCause() == null) {
        causes.add(describe(cause));
      }
      position = position == null ? positionOf(cause) : position;
      root = cause.getStackTrace().length > 0 ? cause : root;
    }
    List<String> frames =
        Arrays.stream(root.getStackTrace()).limit(MAX_FRAMES).map(String::valueOf).toList();
    return new Failure(false, causes, position, frames, null);
  }

  private static Cause describe(Throwable cause) {
    String type = cause.getClass().getSimpleName();
    String message = Objects.requireNonNullElse(cause.getMessage(), "");
    if (cause instanceof SerializedThrowable copy) {
      // Its message is prefixed with the name of the class that it stands for.
      String original = copy.getOriginalErrorClassName();
      type = ClassUtils.getShortClassName(original);
      message = message.replaceFirst("^" + Pattern.quote(original) + "(: )?", "");
    }
    message = type.equals("StackOverflowError") ? TOO_DEEP : message;
    return new Cause(type, StringUtils.abbreviate(message, MAX_MESSAGE_CHARACTERS));
  }

  private static Position positionOf(Throwable cause) {
    if (cause instanceof SqlParseException parse) {
      return Position.of(parse.getPos());
    }
    if (cause instanceof SqlValidateException validation) {
      return Position.of(validation.getErrorPosition());
    }
    if (cause instanceof CalciteContextException context && context.getPosLine() > 0) {
      return new Position(
          context.getPosLine(),
          context.getPosColumn(),
          context.getEndPosLine(),
          context.getEndPosColumn());
    }
    return null;
  }
}
