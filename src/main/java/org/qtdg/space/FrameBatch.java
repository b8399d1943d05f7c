package org.qtdg.space;

import org.qtdg.geometry.Frame;
import org.qtdg.geometry.Points;
import org.qtdg.linalg.Matrix;
import org.qtdg.linalg.Vectors;
import org.qtdg.linalg.batch.Interleaving;
import org.qtdg.linalg.batch.MatrixBatch;

/** The {@link Frame}s of some cells, one in each lane. */
public record FrameBatch(Frame[] each, MatrixBatch rows) {
  public static FrameBatch of(Frame... each) {
    int d = each[0].dimension();
    double[][] entries = new double[d][d * each.length];
    for (int lane = 0; lane < each.length; lane++) {
      for (int i = 0; i < d; i++) {
        Interleaving.put(each[lane].rows()[i], entries[i], lane, each.length);
      }
    }
    return new FrameBatch(each, MatrixBatch.ofRows(each.length, entries));
  }

  /** The cells' own coordinates of interleaved points, with a row for each axis. */
  public MatrixBatch toLocal(double[][] x) {
    double[][] offsets = new double[x.length][];
    double[] centres = new double[each.length];
    for (int k = 0; k < x.length; k++) {
      for (int lane = 0; lane < each.length; lane++) {
        centres[lane] = -each[lane].centre()[k];
      }
      offsets[k] = Interleaving.spread(centres, x[k].length);
      Vectors.add(offsets[k], 1, x[k]);
    }
    return push(offsets);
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
