package org.qtdg.output.formats;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.qtdg.data.DataField;
import org.qtdg.geometry.Quadrature;
import org.qtdg.mesh.Face;
import org.qtdg.mesh.reference.Shape;
import org.qtdg.model.Condition;
import org.qtdg.model.Neumann;
import org.qtdg.model.Supply;
import org.qtdg.outcome.CaseCheck;
import org.qtdg.problem.Material;
import org.qtdg.problem.Problem;
import org.qtdg.problem.check.InflowCheck.Verdict;

/** Writes a check as Gmsh views: beta . n, the conditions, faces where they clash, and data. */
public final class BoundaryViews {
  /** The folder of the views in Gmsh's tree. */
  public static final String GROUP = "qtdg check";

  private BoundaryViews() {}

  public static void write(CaseCheck caseCheck, List<DataField> data, Path file)
      throws IOException {
    List<Verdict> faces = caseCheck.inflow().faces();
    List<Verdict> offending = faces.stream().filter(verdict -> verdict.mismatch() != null).toList();
    PosText text = new PosText();
    view(
        text,
        "beta.n",
        caseCheck,
        faces,
        verdict -> normalVelocity(caseCheck.problem(), verdict.face()));
    // Without a flow the first view is all zeros, so the case opens on its conditions.
    boolean flows = caseCheck.flows();
    text.endView(GROUP, "LineWidth = 5", "PointSize = 10", "Visible = " + (flows ? 1 : 0));
    view(
        text,
        "condition (1 dirichlet, 2 neumann, 3 robin, 4 total_flux)",
        caseCheck,
        faces,
        verdict -> constant(verdict, conditionNumber(caseCheck.problem(), verdict.face())));
    text.endView(
        GROUP,
        "LineWidth = 9",
        "PointSize = 10",
        "RangeType = 2",
        "CustomMin = 1",
        "CustomMax = 4",
        "NbIso = 3",
        "Visible = " + (flows ? 0 : 1));
    view(text, "offending faces", caseCheck, offending, verdict -> constant(verdict, 1));
    text.endView(
        GROUP, "LineWidth = 11", "PointSize = 16", "ShowScale = 0", "ColorTable = {Magenta}");
    DataFieldViews.add(text, caseCheck.problem(), data);
    try (OutputStream out = Files.newOutputStream(file)) {
      text.flush(out);
    }
  }

  private static void view(
      PosText text,
      String name,
      CaseCheck caseCheck,
      List<Verdict> faces,
      Function<Verdict, double[]> values) {
    text.text("View \"" + name + "\" {\n");
    for (Verdict verdict : faces) {
      double[][] corners = caseCheck.mesh().embedding().toUser(verdict.face().corners());
      Shape shape =
          List.of(Shape.POINT, Shape.SEGMENT, Shape.TRIANGLE, Shape.QUADRANGLE)
              .get(corners[0].length - 1);
      text.element(shape, corners, new double[][] {values.apply(verdict)}, 12);
    }
  }

  private static double[] normalVelocity(Problem problem, Face face) {
    Quadrature corners = face.cornerNormals();
    Material material = problem.material(face.cell());
    double[] across =
        corners.normalPart(
            material.velocityOrigin().isDiscrete()
                ? problem.velocities().on(face, corners)
                : material.unchecked(face.cell(), corners.x(), face.element()).velocity());
    return Arrays.stream(across).map(b -> Double.isFinite(b) ? b : 0).toArray();
  }

  private static double[] constant(Verdict verdict, double value) {
    return DoubleStream.generate(() -> value).limit(verdict.face().corners()[0].length).toArray();
  }

  private static int conditionNumber(Problem problem, Face face) {
    // The axis of symmetry takes no condition, which amounts to zero flux.
    Condition.Local local = problem.condition(face).on(face);
    if (problem.mesh().isOnAxis(face) || local instanceof Neumann || local instanceof Supply) {
      return 2;
    }
    return switch (local.subject()) {
      case VALUE -> 1;
      case DIFFUSIVE_FLUX -> 3;
      case TOTAL_FLUX -> 4;
    };
  }
}
