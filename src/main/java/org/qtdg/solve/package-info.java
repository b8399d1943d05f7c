/**
 * From a checked problem to its solution. {@link org.qtdg.solve.Solver} is the one way in: it takes
 * a problem and a method, assembles the operator, prepares a linear solver, iterates if the problem
 * is nonlinear, and gives the solution with its warnings.
 */
@NullMarked
package org.qtdg.solve;

import org.jspecify.annotations.NullMarked;
