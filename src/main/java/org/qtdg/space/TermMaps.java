package org.qtdg.space;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.linalg.batch.ScatterMap;

/**
 * Makes the matrices of the operator's terms on the monomials, whose entries are multiples of the
 * moments or the Taylor coefficients of a field. A term is {@code field d_i v d_j u}, where d_i is
 * a derivative or the identity. Its map is the same for all cells, and is made when first needed.
 */
final class TermMaps {
  /** In place of an axis: the function itself, and not a derivative. */
  private static final int VALUE = -1;

  private final Monomials basis;
  private final int rows;
  private final BiFunction<Integer, Integer, ScatterMap> make;
  private final Map<Integer, ScatterMap> known = new ConcurrentHashMap<>();

  private TermMaps(Monomials basis, int rows, BiFunction<Integer, Integer, ScatterMap> make) {
    this.basis = basis;
    this.rows = rows;
    this.make = make;
  }

  /**
   * For the weak form, with a row for each test function, from the moments of these products of
   * monomials.
   */
  static TermMaps weak(Monomials basis, Monomials products) {
    return new TermMaps(basis, basis.size(), (i, j) -> weakTerm(basis, products, i, j));
  }

  /** For the strong form, with a row for each Taylor coefficient of L u up to order p - 2. */
  static TermMaps strong(Monomials basis) {
    return new TermMaps(basis, basis.size(basis.degree() - 2), (i, j) -> strongTerm(basis, i, j));
  }

  /** The term K grad u . grad v, or -div(K grad u). */
  MatrixBatch diffusion(MatrixBatch k) {
    int d = basis.dimension();
    return k.scatter(rows, basis.size(), entry -> map(entry / d, entry % d));
  }

  /** The term -beta u . grad v, or div(beta u). */
  MatrixBatch advection(MatrixBatch beta) {
    return beta.scaled(-1).scatter(rows, basis.size(), axis -> map(axis, VALUE));
  }

  /** The term sigma u v, or sigma u. */
  MatrixBatch reaction(MatrixBatch sigma) {
    return sigma.scatter(rows, basis.size(), only -> map(VALUE, VALUE));
  }

  private ScatterMap map(int i, int j) {
    return known.computeIfAbsent(4 * i + j, key -> make.apply(i, j));
  }

  private static int power(Monomials basis, int axis, int monomial) {
    return axis == VALUE ? 1 : basis.exponents(axis)[monomial];
  }

  private static int lowered(Monomials basis, int axis, int monomial) {
    return axis == VALUE ? monomial : basis.lowered(axis)[monomial];
  }

  /** A product of monomials is a monomial, so each entry is a multiple of one moment. */
  private static ScatterMap weakTerm(Monomials basis, Monomials products, int i, int j) {
    ScatterMap map = new ScatterMap();
    for (int v = 0; v < basis.size(); v++) {
      int[] times = products.products(lowered(basis, i, v));
      for (int u = 0; u < basis.size(); u++) {
        map.add(
            v * basis.size() + u,
            power(basis, i, v) * power(basis, j, u),
            times[lowered(basis, j, u)]);
      }
    }
    return map;
  }

  /** Integrating d_i v by parts gives -d_i (field d_j u). */
  private static ScatterMap strongTerm(Monomials basis, int i, int j) {
    ScatterMap map = new ScatterMap();
    int highest = basis.degree() - (i == VALUE ? 2 : 1);
    for (int s = 0; s < basis.size(highest); s++) {
      int[] times = basis.products(s);
      // The monomial b is the one that d_j u holds.
      for (int b = 0; b < basis.size(highest - basis.degreeOf(s)); b++) {
        int u = j == VALUE ? b : basis.products(basis.linear(j))[b];
        int powers = power(basis, i, times[b]) * power(basis, j, u);
        map.add(lowered(basis, i, times[b]) * basis.size() + u, i == VALUE ? powers : -powers, s);
      }
    }
    return map;
  }
}
