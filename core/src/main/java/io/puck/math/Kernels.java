package io.puck.math;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/** Finds the kernels that this JVM can run. */
public final class Kernels {
  /** Without the instruction, {@code Math.fma} falls back on {@code BigDecimal}. */
  static final boolean HARDWARE_FMA = hasHardwareFma();

  private static final Kernel SCALAR = new ScalarKernel();
  private static final Kernel FASTEST = loadFastest();

  private Kernels() {}

  /** The vector kernel where the JVM has the module and the CPU suits it, else the scalar one. */
  public static Kernel fastest() {
    return FASTEST;
  }

  public static Kernel scalar() {
    return SCALAR;
  }

  private static Kernel loadFastest() {
    if (!HARDWARE_FMA || ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
      return SCALAR;
    }
    try {
      return Class.forName("io.puck.math.VectorKernel")
          .asSubclass(Kernel.class)
          .getDeclaredConstructor()
          .newInstance();
    } catch (ReflectiveOperationException | LinkageError e) {
      // The API is incubating, so a later JDK may have changed it.
      return SCALAR;
    }
  }

  private static boolean hasHardwareFma() {
    try {
      HotSpotDiagnosticMXBean vm =
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
      return vm != null && Boolean.parseBoolean(vm.getVMOption("UseFMA").getValue());
    } catch (IllegalArgumentException | LinkageError e) {
      return false;
    }
  }
}
