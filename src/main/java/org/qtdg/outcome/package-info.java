/**
 * What a check or a solve found. It takes the checked problem, the solution and its measurements
 * from the workflow, and gives them to the writers as immutable records.
 */
@NullMarked
package org.qtdg.outcome;

import org.jspecify.annotations.NullMarked;
