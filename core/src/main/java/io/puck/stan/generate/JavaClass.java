package io.puck.stan.generate;

import io.puck.math.Bessel;
import io.puck.math.DelayedNormal;
import io.puck.math.Elementary;
import io.puck.math.Gammas;
import io.puck.math.Incomplete;
import io.puck.math.IncompleteBeta;
import io.puck.math.Inversions;
import io.puck.math.NormalTail;
import io.puck.math.Saddlepoint;
import io.puck.math.SkewNormal;
import io.puck.math.Special;
import io.puck.math.TailRule;
import io.puck.math.Wiener;
import io.puck.model.BadInputException;
import io.puck.stan.runtime.Fourier;
import io.puck.stan.runtime.Glm;
import io.puck.stan.runtime.LinearRows;
import io.puck.stan.runtime.Matrices;
import io.puck.stan.runtime.Ode;
import io.puck.stan.runtime.Packing;
import io.puck.stan.runtime.Parameters;
import io.puck.stan.runtime.Quadrature;
import io.puck.stan.runtime.Reductions;
import io.puck.stan.runtime.Reparameterisation;
import io.puck.stan.runtime.Roots;
import io.puck.stan.runtime.Scalars;
import io.puck.stan.runtime.Shapes;
import io.puck.stan.runtime.Slices;
import io.puck.stan.runtime.StanError;
import io.puck.stan.runtime.Tensor;
import io.puck.stan.runtime.Unrolled;
import io.puck.stan.runtime.Validity;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.TypeName;
import io.puck.stan.trace.Op;
import io.puck.stan.trace.Real;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Lays units out as one class. A variable is local where one method uses it, and otherwise a field.
 */
public final class JavaClass {
  public static final String NAME = "StanProgram";

  /** A class file has room for 65,535 constants, and a field or method takes three. */
  private static final int MOST_MEMBERS = 12_000;

  /** A method has room for 65,535 bytes, and saving and restoring a variable takes 16. */
  private static final int MOST_SAVED = 4096;

  private static final Pattern VARIABLE = Pattern.compile("(?<![\\w.$])f?[dibt]\\d+\\b");
  private static final List<Class<?>> IMPORTS =
      List.of(
          DelayedNormal.class,
          Elementary.class,
          Gammas.class,
          Incomplete.class,
          IncompleteBeta.class,
          NormalTail.class,
          Saddlepoint.class,
          SkewNormal.class,
          Special.class,
          TailRule.class,
          Glm.class,
          LinearRows.class,
          Op.class,
          Real.class,
          Unrolled.class,
          Matrices.class,
          Ode.class,
          Roots.class,
          Quadrature.class,
          Packing.class,
          Fourier.class,
          Reparameterisation.class,
          Bessel.class,
          Wiener.class,
          Inversions.class,
          Parameters.class,
          Reductions.class,
          Scalars.class,
          Shapes.class,
          Slices.class,
          StanError.class,
          Tensor.class,
          Validity.class,
          TypeName.class);

  private final StringBuilder methods = new StringBuilder();
  private final Set<String> fields = new LinkedHashSet<>();
  private final StringBuilder sites = new StringBuilder();
  private final Place last;
  private int methodCount;

  private JavaClass(Place last) {
    this.last = last;
  }

  /** If the units are too large, the error is at the {@code last} statement written. */
  static String write(Class<?> base, List<Unit> units, String otherMethods, Place last) {
    JavaClass java = new JavaClass(last);
    units.forEach(java::add);
    if (java.fields.size() + java.methodCount > MOST_MEMBERS) {
      throw tooLarge(last);
    }
    StringBuilder text = new StringBuilder();
    IMPORTS.forEach(type -> text.append("import " + type.getName() + ";\n"));
    text.append("public final class " + NAME + " extends " + base.getName() + " {\n");
    java.fields.forEach(field -> text.append(type(field) + " " + field + ";\n"));
    return text.append(java.methods)
        .append(otherMethods)
        .append("public Tensor derivative(int site, double time, Tensor state) {\n")
        .append(java.sites)
        .append("return null;\n}\n}\n")
        .toString();
  }

  public static BadInputException tooLarge(Place place) {
    return place.error(
        "by here, the program is too large to compile.",
        "Replace repeated statements with loops, and move long lists of numbers to the data.");
  }

  private void add(Unit unit) {
    Outliner outliner = new Outliner(unit.name);
    List<Code> start =
        unit.arguments.stream().<Code>map(name -> new Code.Line(name + " = p" + name)).toList();
    Map<String, String> bodies = new LinkedHashMap<>();
    String main =
        render(start)
            + render(outliner.fit(unit.body.code))
            + (unit.result.isEmpty() ? "" : "result = " + unit.result + ";\n");
    for (Unit.Callback callback : unit.callbacks) {
      String name = "slope$" + callback.site();
      sites.append("if (site == " + callback.site() + ") return " + name + "(time, state);\n");
      bodies.put(
          "Tensor " + name + "(double time, Tensor state)",
          render(callback.code()) + "return " + callback.result() + ";\n");
    }
    outliner.methods.forEach(
        (name, code) -> bodies.put("int " + name + "()", render(code) + "return 0;\n"));
    Set<String> seen = variables(main);
    Set<String> shared = new LinkedHashSet<>();
    bodies
        .values()
        .forEach(
            body -> variables(body).stream().filter(name -> !seen.add(name)).forEach(shared::add));
    shared.removeIf(name -> name.startsWith("f"));
    fields.addAll(shared);
    seen.stream().filter(name -> name.startsWith("f")).forEach(fields::add);
    bodies.forEach((header, body) -> method(header, body, shared));
    addEntry(unit, main, shared);
  }

  /** A function that calls itself keeps its caller's fields in locals meanwhile. */
  private void addEntry(Unit unit, String main, Set<String> shared) {
    StringBuilder before = new StringBuilder();
    StringBuilder after = new StringBuilder();
    Set<String> saved = !shared.isEmpty() && unit.isRecursive() ? shared : Set.of();
    if (saved.size() > MOST_SAVED) {
      throw tooLarge(last);
    }
    for (String name : saved) {
      before.append(type(name) + " s" + name + " = " + name + ";\n");
      after.append(name + " = s" + name + ";\n");
    }
    String type = unit.result.isEmpty() ? "void" : type(unit.result);
    if (!unit.result.isEmpty()) {
      before.append(type + " result;\n");
      after.append("return result;\n");
    }
    String arguments =
        unit.arguments.stream()
            .map(name -> type(name) + " p" + name)
            .collect(Collectors.joining(", "));
    method(
        "public " + type + " " + unit.name + "(" + arguments + ")", before + main + after, shared);
  }

  private void method(String header, String body, Set<String> shared) {
    methodCount++;
    methods.append(header).append(" {\nint exit = 0;\n");
    for (String name : variables(body)) {
      if (!name.startsWith("f") && !shared.contains(name)) {
        methods.append(type(name) + " " + name + (name.startsWith("t") ? " = null;\n" : " = 0;\n"));
      }
    }
    methods.append(body).append("}\n");
  }

  private static Set<String> variables(String java) {
    Set<String> names = new LinkedHashSet<>();
    VARIABLE.matcher(java).results().forEach(match -> names.add(match.group()));
    return names;
  }

  private static String type(String name) {
    return switch (name.charAt(name.startsWith("f") ? 1 : 0)) {
      case 'd' -> "double";
      case 'i' -> "int";
      case 'b' -> "boolean";
      default -> "Tensor";
    };
  }

  private static String render(List<Code> code) {
    Set<Integer> exits = new HashSet<>();
    Outliner.addExits(code, exits);
    StringBuilder java = new StringBuilder();
    render(code, exits, java);
    return java.toString();
  }

  private static void render(List<Code> code, Set<Integer> exits, StringBuilder java) {
    for (Code item : code) {
      if (item instanceof Code.Line line) {
        java.append(line.text()).append(";\n");
      } else if (item instanceof Code.Jump jump) {
        // Behind a test, so that Java finds nothing after it unreachable.
        java.append(
            "if (ALWAYS) "
                + (exits.contains(jump.label()) ? "return " : "break L")
                + jump.label()
                + ";\n");
      } else if (item instanceof Code.Nest nest) {
        java.append(nest.label() == 0 ? "" : "L" + nest.label() + ": ")
            .append(nest.header())
            .append(" {\n");
        render(nest.body(), exits, java);
        if (!nest.otherwise().isEmpty()) {
          java.append("} else {\n");
          render(nest.otherwise(), exits, java);
        }
        java.append("}\n");
      }
    }
  }
}
