package io.fregmice.math.linear;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;

/**
 * a × b + c, rounded once where the processor has the instruction. Elsewhere {@link Math#fma} is a
 * thousand times as slow, so the product is rounded too.
 */
public final class MultiplyAdd {
  private static final boolean FUSED = hasInstruction();

  private MultiplyAdd() {}

  public static boolean isFused() {
    return FUSED;
  }

  static double of(double a, double b, double c) {
    return FUSED ? Math.fma(a, b, c) : a * b + c;
  }

  private static boolean hasInstruction() {
    try {
      return Boolean.parseBoolean(
          ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
              .getVMOption("UseFMA")
              .getValue());
    } catch (RuntimeException | LinkageError notHotSpot) {
      return false;
    }
  }
}
