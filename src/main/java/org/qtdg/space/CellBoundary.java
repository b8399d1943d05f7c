package org.qtdg.space;

import java.util.Arrays;
import java.util.List;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.batch.MatrixBatch;
import org.qtdg.problem.Coefficients;

/**
 * The faces of a {@link CellBatch}, one after another, with the equation's data on them.
 *
 * @param coefficients K and beta at the points of the samples, as their limits from inside the cell
 * @param across beta . n there, as the scheme takes it
 */
public record CellBoundary(Rule rule, Coefficients coefficients, double[] across) {
  /**
   * The interleaved rule of the faces, and the points at which their data are sampled.
   *
   * @param sampleOf for each point of a lane, the sample that holds its normal and its data
   */
  public record Rule(int lanes, Quadrature points, Quadrature samples, int[] sampleOf) {
    /** Every point is a sample. */
    static Rule of(int lanes, Quadrature points) {
      int[] same = new int[points.size() / lanes];
      Arrays.setAll(same, q -> q);
      return new Rule(lanes, points, points, same);
    }

    /** For flat faces with constant data, where the first point of each stands for the others. */
    static Rule ofUniform(int lanes, List<Quadrature> faces) {
      Quadrature points = Quadrature.join(faces);
      int[] faceOf = new int[points.size() / lanes];
      for (int k = 0, first = 0; k < faces.size(); first += faces.get(k++).size() / lanes) {
        Arrays.fill(faceOf, first, faceOf.length, k);
      }
      return new Rule(
          lanes,
          points,
          Quadrature.join(faces.stream().map(face -> face.first(lanes)).toList()),
          faceOf);
    }
  }

  /** The row of quadrature weights. */
  MatrixBatch weights() {
    return MatrixBatch.ofRows(rule.lanes, rule.points.weights());
  }

  /** The row of the weights times a function, given its values at the samples. */
  public MatrixBatch weighted(double[] values) {
    return weights().scaledColumns(atPoints(MatrixBatch.ofRows(rule.lanes, values)));
  }

  /** K n in the cells' own coordinates, with a column for each point. */
  MatrixBatch conormals(FrameBatch frames) {
    return atPoints(frames.push(coefficients.diffuse(rule.samples.normals())));
  }

  private MatrixBatch atPoints(MatrixBatch sampled) {
    return sampled.columns == rule.sampleOf.length ? sampled : sampled.selectColumns(rule.sampleOf);
  }
}
