package dev.streamfiddle.engine.faker;

import dev.streamfiddle.engine.link.Refusal;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import net.datafaker.Faker;
import net.datafaker.providers.base.AbstractProvider;
import net.datafaker.service.RandomService;

/** Which of Datafaker's methods an expression may call, and with what. */
final class ProviderMethods {
  /** The largest number that a method may take as a length or a count. */
  static final int MAX_COUNT = 1000;

  /** These draw pictures, or keep every value that they have given. */
  private static final Set<String> WITHHELD = Set.of("image", "fingerprint", "unique");

  private static final Set<Class<?>> RESULTS =
      Set.of(
          String.class,
          int.class,
          Integer.class,
          long.class,
          Long.class,
          float.class,
          double.class,
          Double.class,
          boolean.class,
          Boolean.class,
          char.class,
          BigDecimal.class,
          Date.class,
          Timestamp.class,
          Instant.class,
          LocalDate.class,
          Duration.class,
          List.class);

  /** Providers and methods whose numbers are bounds, and cost the same whatever their size. */
  private static final Set<String> TAKING_BOUNDS =
      Set.of(
          "date",
          "timeanddate",
          "time",
          "duration",
          "weather",
          "numberbetween",
          "randomdouble",
          "price",
          "port",
          "image",
          "nextint",
          "nextlong",
          "nextdouble");

  /** Providers known to treat text as a name, a key or a date format, and never as a program. */
  private static final Set<String> TAKING_TEXT =
      Set.of(
          "date",
          "timeanddate",
          "time",
          "internet",
          "address",
          "finance",
          "vehicle",
          "domain",
          "aviation",
          "drivinglicense");

  /** Names from Java Faker and Datafaker 1, which many published scripts use. */
  private static final Map<String, String> RENAMED =
      Map.of(
          "useragentany",
          "useragent",
          "crypto",
          "hashing",
          "lebowski",
          "biglebowski",
          "relationships",
          "relationship");

  private static final Map<String, Method> PROVIDERS = providers();

  record Call(Method provider, Method method, Object[] arguments) {}

  private ProviderMethods() {}

  static Optional<Call> find(String providerName, String methodName, List<String> arguments) {
    Method provider =
        PROVIDERS.getOrDefault(fold(providerName), PROVIDERS.get(renamed(providerName)));
    if (provider == null) {
      return Optional.empty();
    }
    return Arrays.stream(provider.getReturnType().getDeclaredMethods())
        .filter(method -> fold(method.getName()).equals(renamed(methodName)))
        .filter(
            method ->
                method.getParameterCount() == arguments.size() && isGenerator(provider, method))
        .sorted(Comparator.comparingInt(ProviderMethods::looseness))
        .flatMap(method -> call(provider, method, arguments).stream())
        .findFirst();
  }

  private static Map<String, Method> providers() {
    Map<String, Method> providers = new HashMap<>();
    for (Method method : Faker.class.getMethods()) {
      Class<?> type = method.getReturnType();
      boolean provides =
          type == RandomService.class || AbstractProvider.class.isAssignableFrom(type);
      if (provides && method.getParameterCount() == 0 && !WITHHELD.contains(method.getName())) {
        providers.put(fold(method.getName()), method);
        providers.putIfAbsent(fold(type.getSimpleName()), method);
      }
    }
    return Map.copyOf(providers);
  }

  private static boolean isGenerator(Method provider, Method method) {
    boolean takesText = Arrays.asList(method.getParameterTypes()).contains(String.class);
    return Modifier.isPublic(method.getModifiers())
        && !Modifier.isStatic(method.getModifiers())
        && !Set.of("toString", "hashCode", "equals").contains(method.getName())
        && (RESULTS.contains(method.getReturnType()) || method.getReturnType().isEnum())
        && (!takesText || TAKING_TEXT.contains(fold(provider.getName())));
  }

  /** Among overloads, the one whose parameters accept the least is meant. */
  private static int looseness(Method method) {
    List<Class<?>> order = List.of(int.class, long.class, double.class, String.class);
    return Arrays.stream(method.getParameterTypes()).mapToInt(order::indexOf).sum();
  }

  private static Optional<Call> call(Method provider, Method method, List<String> texts) {
    Object[] arguments = new Object[texts.size()];
    try {
      Arrays.setAll(arguments, i -> argument(texts.get(i), method.getParameterTypes()[i]));
    } catch (RuntimeException anotherOverload) {
      return Optional.empty();
    }
    boolean bounds =
        TAKING_BOUNDS.contains(fold(provider.getName()))
            || TAKING_BOUNDS.contains(fold(method.getName()));
    // Of the bounds, only the decimal places of randomDouble are a count.
    int counts = bounds ? (method.getName().equals("randomDouble") ? 1 : 0) : arguments.length;
    for (int i = 0; i < counts; i++) {
      if (arguments[i] instanceof Number count
          && (count.doubleValue() < 0 || count.doubleValue() > MAX_COUNT)) {
        throw new Refusal(
            "A length or count for the faker generator "
                + method.getName()
                + " must be from 0 to "
                + MAX_COUNT
                + ".");
      }
    }
    return Optional.of(new Call(provider, method, arguments));
  }

  private static Object argument(String written, Class<?> type) {
    String text = written.strip();
    if (type == String.class) {
      return written;
    } else if (type == int.class) {
      return Integer.valueOf(text);
    } else if (type == long.class) {
      return Long.valueOf(text);
    } else if (type == double.class) {
      return Double.valueOf(text);
    } else if (type == boolean.class && text.matches("(?i)true|false")) {
      return Boolean.valueOf(text);
    } else if (type == Date.class || type == Timestamp.class) {
      return Timestamp.from(Values.instant(text));
    } else if (type == Instant.class) {
      return Values.instant(text);
    } else if (type == LocalTime.class) {
      return LocalTime.parse(text);
    }
    Object[] constants = type.isEnum() ? type.getEnumConstants() : new Object[0];
    String name = text.substring(text.lastIndexOf('.') + 1);
    return Arrays.stream(constants)
        .filter(constant -> ((Enum<?>) constant).name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow();
  }

  private static String renamed(String name) {
    return RENAMED.getOrDefault(fold(name), fold(name));
  }

  private static String fold(String name) {
    return name.replace("_", "").toLowerCase(Locale.ROOT);
  }
}
