package io.puck.stan;

import static java.util.Objects.requireNonNull;

import io.puck.stan.check.Checker;
import io.puck.stan.generate.Generator;
import io.puck.stan.generate.JavaClass;
import io.puck.stan.runtime.Compiled;
import io.puck.stan.runtime.Declared;
import io.puck.stan.runtime.Machine;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Parser;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.ProgramText;
import io.puck.stan.syntax.SourceFile;
import io.puck.stan.tree.Statement;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.codehaus.commons.compiler.CompileException;
import org.codehaus.commons.compiler.InternalCompilerException;
import org.codehaus.janino.SimpleCompiler;
import org.codehaus.janino.util.ClassFile.ClassFileException;

/**
 * A compiled Stan program.
 *
 * @param tracer the class that records a trace of the log density
 * @param linear the class that leaves out a regression's likelihood
 * @param digest identifies the program, whatever its spacing and comments
 */
public record StanProgram(
    String name,
    Compiled compiled,
    Variant tracer,
    Variant linear,
    List<String> warnings,
    String digest)
    implements Serializable {
  /** Enough for the deepest program that {@link io.puck.stan.syntax.Limits} allows. */
  private static final long STACK_BYTES = 256L << 20;

  /** All the stages of the compiler. */
  public static StanProgram compile(SourceFile file, SourceFile.Includes includes) {
    return onLargeStack(
        () -> {
          ProgramText text = Parser.program(file, includes);
          Map<Block, Statement.Group> checked = Checker.check(text);
          Place start = new Place(file, 0);
          return new StanProgram(
              file.name(),
              assemble(Generator.generate(checked, start)),
              new Variant(() -> Optional.of(Generator.generateTracer(checked, start))),
              new Variant(() -> Generator.generateLinear(checked, start)),
              text.warnings(),
              text.digest());
        });
  }

  /** The variables of some blocks, in order. */
  public List<Declared> declared(Predicate<Block> blocks) {
    return compiled.declared().stream().filter(variable -> blocks.test(variable.block())).toList();
  }

  static Compiled assemble(Generator.Generated generated) {
    SimpleCompiler compiler = new SimpleCompiler();
    compiler.setParentClassLoader(Machine.class.getClassLoader());
    try {
      compiler.cook(generated.java());
    } catch (CompileException | InternalCompilerException | ClassFileException e) {
      if (isOverflow(e)) {
        throw JavaClass.tooLarge(generated.last());
      }
      throw new IllegalStateException(
          "Puck wrote invalid Java for this program: " + e.getMessage(), e);
    }
    return new Compiled(
        JavaClass.NAME,
        requireNonNull(compiler.getBytecodes().get(JavaClass.NAME)),
        generated.declared(),
        generated.places(),
        generated.texts());
  }

  /** Whether the constants or a method outgrew a class file. Janino has no type for either. */
  private static boolean isOverflow(Exception fault) {
    return Stream.<Throwable>iterate(fault, Objects::nonNull, Throwable::getCause)
        .map(cause -> String.valueOf(cause.getMessage()))
        .anyMatch(text -> text.contains("past JVM limit") || text.contains("beyond 64 KB"));
  }

  static <T> T onLargeStack(Callable<T> work) {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(null, task, "stan-compiler", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("Interrupted while compiling");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException("The Stan compiler failed", e.getCause());
    }
  }
}
