package org.qtdg.problem.check;

import org.qtdg.geometry.Points;
import org.qtdg.problem.NormalVelocity;

/** Adds up how the flow crosses the faces of one group. */
final class FlowTally {
  /** The measures on which the flow enters, is tangential and leaves. */
  private final double[] measures = new double[3];

  private String condition = "none";
  private int faces;
  private double least = Double.POSITIVE_INFINITY;
  private double greatest = Double.NEGATIVE_INFINITY;

  /** Adds a face, given the key of its condition. */
  void add(String key, NormalVelocity flow) {
    count(key, 1);
    for (int q = 0; q < flow.rule().size(); q++) {
      measures[1 + flow.sign(q)] += flow.rule().weights()[q];
      least = Math.min(least, flow.across()[q]);
      greatest = Math.max(greatest, flow.across()[q]);
    }
  }

  /** Adds the faces of a tally that has some. */
  void add(FlowTally other) {
    count(other.condition, other.faces);
    Points.add(measures, 1, other.measures, 0);
    least = Math.min(least, other.least);
    greatest = Math.max(greatest, other.greatest);
  }

  private void count(String key, int more) {
    condition = faces == 0 || condition.equals(key) ? key : "mixed";
    faces += more;
  }

  InflowCheck.Row row(String name) {
    boolean open = InflowCheck.isOpen(condition);
    return new InflowCheck.Row(
        name,
        condition,
        faces,
        measures[0] + measures[1] + measures[2],
        open ? measures[0] : 0,
        open ? measures[2] : 0,
        least,
        greatest);
  }
}
