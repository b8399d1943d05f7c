package org.qtdg.mesh.reference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.qtdg.expr.Monomials;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.polynomial.MonomialTable;

class SymmetricRuleTest {
  private static double factorial(int n) {
    return n == 0 ? 1 : n * factorial(n - 1);
  }

  /**
   * The integral of a monomial over the unit simplex is the product of the factorials of its
   * powers, over that of their sum plus d.
   */
  @ParameterizedTest
  @CsvSource({
    "TRIANGLE, 3, 7",
    "TRIANGLE, 4, 12",
    "TRIANGLE, 5, 19",
    "TETRAHEDRON, 3, 14",
    "TETRAHEDRON, 4, 35"
  })
  void isExactToTheDegreeOfGauss(Shape shape, int n, int points) {
    ReferencePoints rule = SymmetricRule.of(shape, n).orElseThrow();
    assertThat(rule.size()).isEqualTo(points);
    Monomials monomials = Monomials.of(shape.dimension(), 2 * n - 1);
    Matrix values = MonomialTable.values(monomials, MatrixBatch.ofRows(1, rule.x)).lane(0);
    for (int a = 0; a < values.rows; a++) {
      double exact = 1 / factorial(monomials.degreeOf(a) + shape.dimension());
      for (int k = 0; k < shape.dimension(); k++) {
        exact *= factorial(monomials.exponents(k)[a]);
      }
      assertThat(Vectors.dot(rule.weights, 0, values.data, values.row(a), points))
          .isCloseTo(exact, withinPercentage(3e-13));
    }
  }
}
