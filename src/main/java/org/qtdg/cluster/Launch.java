package org.qtdg.cluster;

/**
 * Which of how many processes this one is, as mpiexec or srun tell it in the environment. MPI need
 * not be loaded for that.
 */
public record Launch(int rank, int size, int onThisMachine) {
  public static final Launch ALONE = new Launch(0, 1, 1);

  public static Launch detect() {
    // Slurm sets SLURM_PROCID in a plain batch script too, but SLURM_STEP_NUM_TASKS only under
    // srun.
    int size = first(1, "OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS");
    return size == 1
        ? ALONE
        : new Launch(
            first(0, "OMPI_COMM_WORLD_RANK", "PMI_RANK", "SLURM_PROCID"),
            size,
            first(1, "OMPI_COMM_WORLD_LOCAL_SIZE", "MPI_LOCALNRANKS", "SLURM_NTASKS_PER_NODE"));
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
