package io.puck.spark.offer;

import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a class offers to code that is compiled against it, or already has been. */
final class Signatures {
  private Signatures() {}

  static void describe(Offer offer, String subject, Class<?> type) {
    String kind = type.isInterface() ? "interface" : type.isEnum() ? "enum" : "class";
    offer.add(subject, kind + variables(type.getTypeParameters()));
    boolean open = !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    if (open) {
      offer.add(subject, "open to subtypes");
    }
    supertypes(type).forEach(each -> offer.add(subject, "is a " + name(each)));
    if (!Modifier.isAbstract(type.getModifiers())) {
      for (Executable constructor : type.getConstructors()) {
        offer.add(subject, "new" + arguments(constructor));
      }
    }
    for (Field field : type.getFields()) {
      if (isOwn(field)) {
        offer.add(subject, "field " + field.getName() + result(field, field.getGenericType()));
      }
    }
    for (Method method : type.getMethods()) {
      String signature =
          variables(method.getTypeParameters())
              + method.getName()
              + arguments(method)
              + result(method, method.getGenericReturnType());
      if (isOwn(method)) {
        offer.add(subject, signature);
      }
      if (open && Modifier.isAbstract(method.getModifiers())) {
        offer.require(subject, signature);
      }
    }
  }

  /** What Spark and the JDK declare is theirs to keep, and changes with their versions. */
  private static boolean isOwn(Member member) {
    return !member.isSynthetic() && isOwn(member.getDeclaringClass());
  }

  private static boolean isOwn(Class<?> type) {
    return type.getName().startsWith("io.puck.");
  }

  /** Those that the class or any of Puck's classes above it names. */
  private static Stream<Type> supertypes(Class<?> type) {
    Stream<Type> named =
        Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()));
    Stream<Class<?>> above =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(named, above.filter(Signatures::isOwn).flatMap(Signatures::supertypes))
        .filter(each -> !each.equals(Object.class));
  }

  private static String arguments(Executable member) {
    String list = names(Stream.of(member.getGenericParameterTypes()));
    String checked =
        names(
            Stream.of(member.getExceptionTypes())
                .filter(each -> !RuntimeException.class.isAssignableFrom(each)));
    return "("
        + (member.isVarArgs() ? list.replaceFirst("\\[]$", "...") : list)
        + ")"
        + (checked.isEmpty() ? "" : " throws " + checked);
  }

  private static String result(Member member, Type type) {
    return " -> " + name(type) + (Modifier.isStatic(member.getModifiers()) ? ", static" : "");
  }

  private static String variables(TypeVariable<?>[] variables) {
    return Arrays.stream(variables)
        .map(each -> "<" + each.getName() + " extends " + names(Stream.of(each.getBounds())) + ">")
        .collect(Collectors.joining());
  }

  private static String names(Stream<? extends Type> types) {
    return types.map(Signatures::name).collect(Collectors.joining(", "));
  }

  private static String name(Type type) {
    return type.getTypeName().replaceAll("java\\.lang\\.(?=[A-Z])", "");
  }
}
