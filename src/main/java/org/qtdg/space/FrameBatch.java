package org.qtdg.space;

import java.util.Arrays;
import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.geometry.Quadrature;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;

/**
 * The {@link Frame}s of some cells, one in each lane.
 *
 * @param centres a single column
 */
public record FrameBatch(Frame[] each, MatrixBatch centres, MatrixBatch rows) {
  /** The frames of the cells that have this interleaved rule. */
  static FrameBatch of(Quadrature rule, int lanes) {
    Frame[] each = new Frame[lanes];
    Arrays.setAll(each, lane -> Frame.of(rule, lane, lanes));
    return of(each);
  }

  public static FrameBatch of(Frame... each) {
    int d = each[0].dimension();
    double[][] entries = Points.zeros(d, (d + 1) * each.length);
    for (int lane = 0; lane < each.length; lane++) {
      for (int i = 0; i < d; i++) {
        Interleaving.put(each[lane].rows()[i], entries[i], lane, each.length);
        entries[i][d * each.length + lane] = each[lane].centre()[i];
      }
    }
    MatrixBatch both = MatrixBatch.ofRows(each.length, entries);
    return new FrameBatch(each, both.columns(d, 1), both.columns(0, d));
  }

  /** The cells' own coordinates of interleaved points, with a row for each axis. */
  public MatrixBatch toLocal(double[][] x) {
    MatrixBatch points = MatrixBatch.ofRows(each.length, x);
    return rows.times(points.plus(-1, centres.spread(points.columns)));
  }

  /** As {@link Frame#push}, for interleaved vectors. */
  public MatrixBatch push(double[][] vectors) {
    return rows.times(MatrixBatch.ofRows(each.length, vectors));
  }

  /**
   * The entries of F K F^T, one in each row, given those of K or else the one row of a scalar K.
   */
  MatrixBatch transform(MatrixBatch k) {
    int d = rows.rows;
    return MatrixBatch.of(
            each.length,
            lane -> {
              double[][] f = each[lane].rows();
              Matrix map = new Matrix(d * d, k.rows);
              for (int i = 0; i < d && k.rows == 1; i++) {
                map.set(i * d + i, 0, Points.dot(f[i], f[i]));
              }
              for (int entry = 0; entry < d * d && k.rows > 1; entry++) {
                for (int given = 0; given < d * d; given++) {
                  map.set(entry, given, f[entry / d][given / d] * f[entry % d][given % d]);
                }
              }
              return map;
            })
        .times(k);
  }
}
