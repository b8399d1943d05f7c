/** Convergence studies: one case solved over several meshes and methods. */
@NullMarked
package org.qtdg.study;

import org.jspecify.annotations.NullMarked;
