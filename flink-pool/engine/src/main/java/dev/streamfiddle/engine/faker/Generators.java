package dev.streamfiddle.engine.faker;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import net.datafaker.Faker;
import org.apache.flink.table.api.ValidationException;

/** Finds what a name in an expression calls. One thread uses it at a time. */
final class Generators {
  private final Faker faker = new Faker(Locale.ENGLISH);

  Supplier<Object> find(String name, List<String> arguments) {
    int dot = name.indexOf('.');
    if (dot < 0) {
      return pattern(name, arguments);
    }
    String provider = name.substring(0, dot);
    String method = name.substring(dot + 1);
    if (provider.equalsIgnoreCase("options") && method.equals("option") && !arguments.isEmpty()) {
      List<Supplier<Object>> options =
          arguments.stream().map(option -> Expression.compile(option, this)).toList();
      return () -> options.get(faker.random().nextInt(options.size())).get();
    }
    return ProviderMethods.find(provider, method, arguments)
        .map(this::bind)
        .orElseGet(() -> wordList(name, arguments));
  }

  boolean chance(double rate) {
    return rate > 0 && faker.random().nextDouble() < rate;
  }

  private Supplier<Object> bind(ProviderMethods.Call call) {
    Object provider = invoke(call.provider(), faker);
    return () -> {
      Object value = invoke(call.method(), provider, call.arguments());
      return value instanceof List<?> ? value.toString() : value;
    };
  }

  private Supplier<Object> pattern(String name, List<String> arguments) {
    if (arguments.isEmpty()) {
      throw unknown(name, arguments);
    }
    String pattern = arguments.get(0);
    boolean upper = arguments.size() > 1 && Boolean.parseBoolean(arguments.get(1));
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "numerify" -> () -> faker.numerify(pattern);
      case "letterify" -> () -> faker.letterify(pattern, upper);
      case "bothify" -> () -> faker.bothify(pattern, upper);
      case "examplify" -> () -> faker.examplify(pattern);
      case "regexify" -> BoundedRegex.compile(pattern, faker.random().getRandomInternal());
      default -> throw unknown(name, arguments);
    };
  }

  /** Older expressions name one of Datafaker's word lists, such as {@code dr_who.the_doctors}. */
  private Supplier<Object> wordList(String name, List<String> arguments) {
    String key = name.replaceAll("(?<=[a-z])(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
    if (!arguments.isEmpty() || !key.matches("\\w+(\\.\\w+){1,4}")) {
      throw unknown(name, arguments);
    }
    try {
      faker.resolve(key);
    } catch (RuntimeException noSuchList) {
      throw unknown(name, arguments);
    }
    return () -> faker.resolve(key);
  }

  private static ValidationException unknown(String name, List<String> arguments) {
    String taking = arguments.isEmpty() ? "no arguments" : "the arguments " + arguments;
    return new ValidationException(
        "There is no generator '" + name + "' that takes " + taking + ".");
  }

  private static Object invoke(Method method, Object target, Object... arguments) {
    try {
      return method.invoke(target, arguments);
    } catch (InvocationTargetException failed) {
      throw new ValidationException(
          "The generator " + method.getName() + " failed: " + failed.getCause().getMessage());
    } catch (IllegalAccessException unreachable) {
      throw new IllegalStateException(unreachable);
    }
  }
}
