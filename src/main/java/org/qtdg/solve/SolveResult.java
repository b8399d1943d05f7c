package org.qtdg.solve;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.qtdg.base.Warning;
import org.qtdg.dg.Solution;
import org.qtdg.linalg.Solved;
import org.qtdg.nonlinear.NonlinearResult;

/**
 * A solution, and how it was reached.
 *
 * @param solver the last linear solve
 * @param nonlinear how the iteration ended, if there was one
 * @param remarks lines for the report on what is no cause for a warning
 */
public record SolveResult(
    Solution solution,
    Solved solver,
    Optional<NonlinearResult> nonlinear,
    List<Warning> warnings,
    List<String> remarks) {
  SolveResult with(Solution other) {
    return new SolveResult(other, solver, nonlinear, warnings, remarks);
  }

  SolveResult with(NonlinearResult iteration) {
    return new SolveResult(solution, solver, Optional.of(iteration), warnings, remarks);
  }

  SolveResult plus(List<Warning> moreWarnings, List<String> moreRemarks) {
    return new SolveResult(
        solution,
        solver,
        nonlinear,
        Stream.concat(warnings.stream(), moreWarnings.stream()).toList(),
        Stream.concat(remarks.stream(), moreRemarks.stream()).toList());
  }
}
