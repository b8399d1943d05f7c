/** The interior-penalty form with upwinding, its assembly by block rows, and the solution. */
@NullMarked
package org.qtdg.dg;

import org.jspecify.annotations.NullMarked;
