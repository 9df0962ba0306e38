package io.puck.stan.runtime;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.stan.syntax.Place;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A program as a class file, with the tables that it refers to by number. */
public record Compiled(
    String className,
    byte[] classFile,
    List<Declared> declared,
    List<Place> places,
    List<String> texts)
    implements Serializable {
  private static final int MOST_LOADED = 16;

  /** Chains in one JVM share a class, and so the JIT's work. The least recently used goes first. */
  private static final Map<ByteBuffer, Class<?>> LOADED = new LinkedHashMap<>(MOST_LOADED, 1, true);

  Machine newMachine() {
    try {
      Machine machine = (Machine) load().getConstructor().newInstance();
      machine.declared = declared;
      machine.texts = texts;
      machine.variables = new Tensor[declared.size()];
      machine.outputs = new Tensor[declared.size()];
      return machine;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot load the compiled program", e);
    }
  }

  /** Has the JVM load and verify the class. */
  public void verify() {
    newMachine();
  }

  private Class<?> load() {
    synchronized (LOADED) {
      Class<?> type =
          LOADED.computeIfAbsent(ByteBuffer.wrap(classFile), key -> new Loader().define(this));
      if (LOADED.size() > MOST_LOADED) {
        LOADED.remove(LOADED.keySet().iterator().next());
      }
      return type;
    }
  }

  /** Runs the data and transformed data blocks, and returns what the other blocks need. */
  public Globals prepare(Machine.Inputs data, RandomStream random) {
    Machine machine = newMachine();
    machine.inputs = data;
    machine.random = random;
    try {
      machine.prepare();
    } catch (StanError | StackOverflowError e) {
      throw failure(machine, e);
    }
    return new Globals(machine.variables, List.of());
  }

  String describe(Machine machine, Throwable fault) {
    return places
        .get(machine.line)
        .show(
            fault instanceof StanError
                ? String.valueOf(fault.getMessage())
                : "functions call one another too deeply.");
  }

  BadInputException failure(Machine machine, Throwable fault) {
    return new BadInputException(describe(machine, fault));
  }

  private static final class Loader extends ClassLoader {
    Loader() {
      super(Machine.class.getClassLoader());
    }

    Class<?> define(Compiled compiled) {
      return defineClass(compiled.className, compiled.classFile, 0, compiled.classFile.length);
    }
  }
}
