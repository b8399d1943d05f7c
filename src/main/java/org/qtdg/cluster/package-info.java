/** One solve across MPI ranks, on the installed PETSc. */
@NullMarked
package org.qtdg.cluster;

import org.jspecify.annotations.NullMarked;
