package io.fregmice.pipeline.scheduler;

import io.fregmice.math.linear.Kernels;
import io.fregmice.math.linear.Numerics;
import io.fregmice.message.EventCode;
import io.fregmice.message.Events;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;

/** Takes one job's choice of numerics to its tasks, and keeps what each process made of it. */
public final class Libraries {
  /** The stage of the warnings. */
  public static final String STAGE = "numerics";

  private final Numerics numerics;
  private final Set<Library> heard = new LinkedHashSet<>();

  public Libraries(Numerics numerics) {
    this.numerics = numerics;
    if (numerics == Numerics.NATIVE) {
      heard.add(Library.here());
    }
  }

  /** Returns a scheduler whose tasks follow the choice. Left alone, a task is portable. */
  public Scheduler on(Scheduler scheduler) {
    return numerics == Numerics.NATIVE ? new NativeScheduler(scheduler, heard::add) : scheduler;
  }

  /** Returns what the driver computes with. */
  public String ofDriver() {
    return numerics == Numerics.NATIVE ? Library.here().files() : Kernels.builtIn();
  }

  /** Returns the library of the driver, then of each executor; nothing for a portable job. */
  public Map<String, String> byProcess() {
    Map<String, String> files = new LinkedHashMap<>();
    heard.stream().limit(1).forEach(driver -> files.put("driver", driver.files()));
    heard.stream()
        .skip(1)
        .sorted(Comparator.comparing(Library::process))
        .forEach(executor -> files.put(executor.process(), executor.files()));
    return files;
  }

  /** Warns of any process that could not do as the job asked. */
  public void warn(Events events) {
    long absent = heard.stream().filter(Library::isAbsent).count();
    if (absent > 0) {
      events
          .in(STAGE)
          .warn(
              EventCode.NO_NATIVE_LIBRARY,
              "numerics: native found no BLAS and LAPACK, or no Breeze to reach them,"
                  + (absent < heard.size() ? " in some processes, which" : " and")
                  + " went on with the portable kernels. Install OpenBLAS on every machine (on"
                  + " Debian, libopenblas0-pthread), or set numerics: portable.");
    }
    if (heard.stream().anyMatch(Library::threaded)) {
      events
          .in(STAGE)
          .warn(
              EventCode.NATIVE_THREADS,
              "The system's BLAS may start threads of its own, which compete with the tasks. Set"
                  + " OPENBLAS_NUM_THREADS=1 (or MKL_NUM_THREADS=1) before Java starts, on the"
                  + " driver and in spark.executorEnv.");
    }
  }
}
