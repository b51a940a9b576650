package io.fregmice.math.linear;

import java.util.function.Supplier;

/**
 * Whose code does a thread's large products and factorizations. It belongs to the thread, so that
 * jobs in one process do not share it, and must be handed to any other thread that helps.
 */
public enum Kernels {
  BUILT_IN,

  /** Breeze and its netlib, on whichever BLAS and LAPACK they have loaded. */
  BREEZE;

  // Below these sizes, copying the rows costs more than OpenBLAS saves. See
  // docs/reference/numerics.md.
  private static final int PRODUCT_SIDE = 32;
  private static final int PRODUCT_COLUMNS = 8;
  private static final double PRODUCT_WORK = 1 << 18;
  private static final int CHOLESKY_SIZE = 96;
  private static final int INVERSE_SIZE = 384;
  private static final int EIGEN_SIZE = 48;

  private static final ThreadLocal<Kernels> CURRENT = ThreadLocal.withInitial(() -> BUILT_IN);

  /** Returns what the manifest says of this process's built-in kernels. */
  public static String builtIn() {
    return "built-in Java kernels" + (MultiplyAdd.isFused() ? "" : ", without fused multiply-add");
  }

  public static Kernels current() {
    return CURRENT.get();
  }

  /** Does some work in this thread with these kernels, and puts back those that it had. */
  public <T> T run(Supplier<T> work) {
    Kernels before = CURRENT.get();
    CURRENT.set(this);
    try {
      return work.get();
    } finally {
      CURRENT.set(before);
    }
  }

  static boolean sendsProduct(int rows, int inner, int columns) {
    return Math.min(rows, inner) >= PRODUCT_SIDE
        && columns >= PRODUCT_COLUMNS
        && (double) rows * inner * columns >= PRODUCT_WORK
        && current() == BREEZE;
  }

  static boolean sendsCholesky(int size) {
    return size >= CHOLESKY_SIZE && current() == BREEZE;
  }

  static boolean sendsInverse(int size) {
    return size >= INVERSE_SIZE && current() == BREEZE;
  }

  static boolean sendsEigen(int size) {
    return size >= EIGEN_SIZE && current() == BREEZE;
  }
}
