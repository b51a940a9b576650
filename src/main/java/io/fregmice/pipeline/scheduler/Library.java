package io.fregmice.pipeline.scheduler;

import io.fregmice.math.linear.Kernels;
import io.fregmice.math.linear.LibraryFiles;
import io.fregmice.math.linear.NativeLibrary;
import java.io.Serializable;
import java.lang.management.ManagementFactory;

/**
 * What one process computes with under native numerics.
 *
 * @param process its number and host
 * @param threaded whether the library was left free to start threads of its own
 */
record Library(String process, String files, boolean threaded) implements Serializable {
  private static final class Here {
    static final Library LIBRARY = find();
  }

  static Library here() {
    return Here.LIBRARY;
  }

  private static Library find() {
    String files = NativeLibrary.loaded().orElse(Kernels.builtIn());
    return new Library(
        ManagementFactory.getRuntimeMXBean().getName(),
        files,
        LibraryFiles.startThreads(files, System.getenv()));
  }

  boolean isAbsent() {
    return files.equals(Kernels.builtIn());
  }
}
