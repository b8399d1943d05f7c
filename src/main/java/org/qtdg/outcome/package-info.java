/** Immutable records of what a check or solve found. The workflow fills them for the writers. */
@NullMarked
package org.qtdg.outcome;

import org.jspecify.annotations.NullMarked;
