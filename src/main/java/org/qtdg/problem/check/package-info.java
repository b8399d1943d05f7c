/**
 * The checks before a solve. They take a problem, and give warnings, or an error if it has no
 * unique solution.
 */
@NullMarked
package org.qtdg.problem.check;

import org.jspecify.annotations.NullMarked;
