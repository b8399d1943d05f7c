/** Takes a case under mpiexec or srun, and solves it across the ranks with PETSc. */
@NullMarked
package org.qtdg.cluster;

import org.jspecify.annotations.NullMarked;
