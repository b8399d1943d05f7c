package org.qtdg.dg;

import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The integrals of the weak form over some faces, as the cells on one side see them. With the
 * {@link NumericalFlux} F, the jump J, and n pointing out of the cell, they are
 *
 * <pre>  F v + epsilon weight J K grad v . n.</pre>
 *
 * A trace has a row for each function: its values at the points, and then K grad u . n there.
 */
final class FaceTerms {
  private final MatrixBatch tests;
  private final NumericalFlux flux;
  private final MatrixBatch weights;
  private final MatrixBatch adjointWeights;

  /** For the test functions with this trace. */
  FaceTerms(MatrixBatch tests, Quadrature rule, NumericalFlux flux, Scheme scheme) {
    this.tests = tests;
    this.flux = flux;
    weights = MatrixBatch.ofRows(tests.lanes, rule.weights());
    adjointWeights = weighted(Vectors.scaled(scheme.epsilon, flux.weight()), weights);
  }

  /** The block for the same cell's functions. */
  MatrixBatch ownBlock(boolean symmetric) {
    return symmetric ? tests.symmetricProduct(own(tests)) : tests.timesTransposed(own(tests));
  }

  /** The block for the neighbour's functions, which have this trace. */
  MatrixBatch otherBlock(MatrixBatch theirs) {
    return tests.timesTransposed(other(theirs));
  }

  /**
   * The right-hand side, as one row: minus the terms of the data and of both particular solutions,
   * which have these traces.
   */
  MatrixBatch rightHandSide(MatrixBatch particular, MatrixBatch theirParticular) {
    MatrixBatch data =
        weighted(flux.flux().datum(), weights)
            .beside(weighted(flux.jump().datum(), adjointWeights));
    MatrixBatch all =
        particular.isZero() && theirParticular.isZero()
            ? data
            : data.plus(1, own(particular)).plus(1, other(theirParticular));
    return all.scaled(-1).timesTransposed(tests);
  }

  private MatrixBatch own(MatrixBatch trace) {
    return apply(trace, flux.flux().own(), flux.flux().ownFlux(), weights)
        .beside(apply(trace, flux.jump().own(), flux.jump().ownFlux(), adjointWeights));
  }

  private MatrixBatch other(MatrixBatch trace) {
    return apply(trace, flux.flux().other(), flux.flux().otherFlux(), weights)
        .beside(apply(trace, flux.jump().other(), flux.jump().otherFlux(), adjointWeights));
  }

  /** w (a u + b K grad u . n) for each function u of a trace. */
  private static MatrixBatch apply(MatrixBatch trace, double[] a, double[] b, MatrixBatch w) {
    int points = trace.columns / 2;
    return trace
        .columns(0, points)
        .scaledColumns(weighted(a, w), trace.columns(points, points), weighted(b, w));
  }

  private static MatrixBatch weighted(double[] values, MatrixBatch w) {
    return w.scaledColumns(MatrixBatch.ofRows(w.lanes, values).spread(w.columns));
  }
}
