package org.qtdg.cluster;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * This process's rank and the job's size, read from the environment without loading MPI.
 *
 * @param onThisMachine the number of ranks on this machine, from bin/qtdg. Without the launcher all
 *     ranks are assumed to be here, so that the cores are never oversubscribed
 */
public record MpiEnvironment(int rank, int size, int onThisMachine) {
  public static final MpiEnvironment ALONE = new MpiEnvironment(0, 1, 1);

  public static MpiEnvironment detect() {
    // A plain batch script has SLURM_PROCID too, but only srun sets the variables of a step.
    int size = first(1, "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");
    return size == 1
        ? ALONE
        : new MpiEnvironment(
            first(0, "OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID"),
            size,
            Math.max(1, Integer.getInteger("qtdg.ranksPerNode", size)));
  }

  /** This rank's share of the cores. */
  public int threads() {
    int own = Runtime.getRuntime().availableProcessors();
    if (onThisMachine == 1) {
      return own;
    }
    // A launcher that binds its ranks keeps all of the job's cores itself.
    int launcher = ProcessHandle.current().parent().map(MpiEnvironment::allowedCores).orElse(0);
    boolean bound = launcher > allowedCores(ProcessHandle.current());
    return threads(own, first(bound ? launcher : own, "SLURM_CPUS_ON_NODE"));
  }

  /** The thread count, given the cores of this rank and those of the job on this machine. */
  int threads(int own, int all) {
    return Math.max(1, Math.min(own, all / onThisMachine));
  }

  /** The number of cores in a process's affinity mask on Linux, and 0 elsewhere. */
  static int allowedCores(ProcessHandle process) {
    try {
      return Files.readAllLines(
              Path.of("/proc/" + process.pid() + "/status"), StandardCharsets.ISO_8859_1)
          .stream()
          .filter(line -> line.startsWith("Cpus_allowed:"))
          .mapToInt(line -> new BigInteger(line.replaceAll(".*:|[\\s,]", ""), 16).bitCount())
          .sum();
    } catch (IOException unknown) {
      return 0;
    }
  }

  private static int first(int otherwise, String... variables) {
    for (String variable : variables) {
      String value = System.getenv(variable);
      if (value != null && value.matches("\\d{1,9}")) {
        return Integer.parseInt(value);
      }
    }
    return otherwise;
  }
}
