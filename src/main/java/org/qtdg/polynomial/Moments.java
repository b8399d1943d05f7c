package org.qtdg.polynomial;

import org.qtdg.expr.Monomials;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The integrals of some fields times every monomial up to a degree. Each monomial is a power of the
 * last variable times a head in the others, so all of them come from products of two small tables.
 */
public final class Moments {
  /**
   * The points of a polytope or a composite rule are taken so many at a time, which keeps the
   * tables in the cache.
   */
  private static final int MOST_POINTS = 1024;

  private final Monomials all;
  private final Monomials heads;

  /** How many powers of the last variable share one product. */
  private final int band;

  /** For each monomial, where its moment stands among those products. */
  private final int[] places;

  public Moments(int dimension, int degree) {
    all = Monomials.of(dimension, degree);
    heads = Monomials.of(dimension - 1, degree);
    // At low degrees a product for each power wastes nothing, and at high ones three are quicker.
    band = degree <= 8 ? 1 : (degree + 3) / 3;
    int[] starts = new int[degree + 2];
    for (int power = 0; power <= degree; power++) {
      starts[power + 1] = starts[power] + headsFor(power);
    }
    places = new int[all.size()];
    for (int g = 0; g < places.length; g++) {
      int[] power = new int[dimension - 1];
      for (int k = 0; k < power.length; k++) {
        power[k] = all.exponents(k)[g];
      }
      places[g] = starts[all.exponents(dimension - 1)[g]] + Monomials.index(power);
    }
  }

  /** High powers of the last variable need only low heads. */
  private int headsFor(int power) {
    return heads.size(all.degree() - power / band * band);
  }

  /** The monomials that the moments are numbered by. */
  public Monomials monomials() {
    return all;
  }

  /**
   * A row of moments for each row of values, which hold the quadrature weights, at the points xi.
   */
  public MatrixBatch of(MatrixBatch weighted, MatrixBatch xi) {
    if (xi.columns > MOST_POINTS) {
      int half = xi.columns / 2;
      int rest = xi.columns - half;
      return of(weighted.columns(0, half), xi.columns(0, half))
          .plus(1, of(weighted.columns(half, rest), xi.columns(half, rest)));
    }
    MatrixBatch head = MonomialTable.values(heads, xi);
    int fields = weighted.rows;
    MatrixBatch[] parts = new MatrixBatch[all.degree() + 1];
    MatrixBatch tails =
        weighted.rowsByRecurrence(
            fields * parts.length, a -> a - fields, a -> xi.rows - 1, xi, null, null);
    for (int first = 0; first < parts.length; first += band) {
      int end = Math.min(parts.length, first + band);
      MatrixBatch product =
          head.rows(0, headsFor(first))
              .timesTransposed(tails.rows(first * fields, (end - first) * fields));
      for (int power = first; power < end; power++) {
        parts[power] = product.columns((power - first) * fields, fields);
      }
    }
    return MatrixBatch.stack(parts).transposed().selectColumns(places);
  }
}
