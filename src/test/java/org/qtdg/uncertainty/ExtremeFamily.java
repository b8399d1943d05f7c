package org.qtdg.uncertainty;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.qtdg.testing.Meshes;

/** Problems whose extremes are known. Each has three meshes. */
final class ExtremeFamily {
  private static final String HELD = "boundary.'*'.dirichlet = 'from-exact'\n";
  private static final String FLUX = "boundary.'*'.neumann = 'from-exact'\n";

  /** A square without its lower right quarter, about the re-entrant corner. */
  private static final String ELL =
      """
      SetFactory("OpenCASCADE");
      Rectangle(1) = {-1, -1, 0, 2, 2}; Rectangle(2) = {0, -1, 0, 1, 1};
      BooleanDifference{Surface{1}; Delete;}{Surface{2}; Delete;}
      Physical Surface("all") = {1};
      Physical Curve("notch") = Curve In BoundingBox{-0.1, -1.1, -1, 1.1, 0.1, 1};
      MeshSize{:} = %s;
      """;

  /** A square with a patch in the middle of its bottom. */
  private static final String PATCH =
      """
      h = %s;
      Point(1) = {0, 0, 0, h}; Point(2) = {0.4, 0, 0, h}; Point(3) = {0.6, 0, 0, h};
      Point(4) = {1, 0, 0, h}; Point(5) = {1, 1, 0, h}; Point(6) = {0, 1, 0, h};
      For k In {1:6}
        Line(k) = {k, k %% 6 + 1};
      EndFor
      Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
      Physical Surface("all") = {1}; Physical Curve("patch") = {2};
      Physical Curve("beside") = {1, 3}; Physical Curve("top") = {5};
      """;

  private ExtremeFamily() {}

  private static double size(int level) {
    return 0.5 / Math.pow(2.3, level);
  }

  private static IntFunction<Path> square(int quads) {
    return level -> Meshes.of("square", "h = " + size(level) + "; quads = " + quads + ";");
  }

  private static IntFunction<Path> round(String solid, String kind, int dimension) {
    return level ->
        Meshes.mesh(
            "SetFactory(\"OpenCASCADE\"); %s; Physical %s(\"all\") = {1}; Physical %s(\"wall\") = {1}; Mesh.MeshSizeMax = %s;"
                .formatted(
                    solid,
                    kind,
                    dimension == 2 ? "Curve" : "Surface",
                    dimension == 2 ? 1.5 * size(level) : 1.0 - 0.25 * level),
            "-order",
            dimension == 2 ? "4" : "2");
  }

  static Path disc() {
    return round("Disk(1) = {0, 0, 0, 1}", "Surface", 2).apply(0);
  }

  private static IntFunction<Path> cube(int cells) {
    return level -> Meshes.of("cube", "h = 1 / " + (level + 2) + "; cells = " + cells + ";");
  }

  private static KnownAnswer of(
      String name, IntFunction<Path> mesh, String toml, Map<String, Double> known) {
    return new KnownAnswer(name, mesh, toml, known, 1e-10);
  }

  /** The temperature at x on the bottom, by its Fourier series. */
  private static double underPatch(double x) {
    double sum = 0;
    for (int n = 2_000_000; n > 0; n -= 2) {
      double k = n * Math.PI;
      sum += 2 * (Math.sin(0.6 * k) - Math.sin(0.4 * k)) * Math.cos(k * x) * Math.tanh(k) / (k * k);
    }
    return 0.2 + sum;
  }

  private static KnownAnswer layer(double peclet, int quads) {
    double top = 1 - Math.log(peclet) / peclet - 1 / peclet;
    return of(
        "a peak before a layer, Pe = " + peclet,
        square(quads),
        "equation = { diffusion = %s, velocity = [1, 0], source = 1 }\nboundary = { left.dirichlet = 0, right.dirichlet = 0 }\n"
            .formatted(1 / peclet),
        Map.of(
            "max",
            top,
            "min",
            0.0,
            "boundaries.top.max",
            top,
            "boundaries.top.min",
            0.0,
            "boundaries.right.max",
            0.0));
  }

  static List<KnownAnswer> all() {
    double edge = underPatch(0.4);
    double middle = underPatch(0.5);
    return List.of(
        of(
            "a heated square",
            square(0),
            "equation = { diffusion = 1, source = 1 }\nboundary.'*'.dirichlet = 0\n",
            Map.of("max", 0.0736713532815, "min", 0.0, "boundaries.left.max", 0.0)),
        of(
            "two rival peaks",
            square(0),
            "equation = { diffusion = 1, source = 'from-exact', exact = 'sin(3 * pi * x)^2 * sin(pi * y) + 0.001 * cos(pi * (x - 5/6))^2 * sin(pi * y)' }\n"
                + HELD,
            Map.of("max", 1.001, "min", 0.0)),
        of(
            "a heated patch",
            level -> Meshes.mesh(PATCH.formatted(size(level))),
            "equation.diffusion = 1\nboundary = { patch.neumann = -1, top.dirichlet = 0 }\n",
            Map.of(
                "max",
                middle,
                "boundaries.patch.min",
                edge,
                "boundaries.beside.max",
                edge,
                "boundaries.beside.min",
                underPatch(0),
                "min",
                0.0)),
        layer(30, 1),
        layer(3000, 0),
        of(
            "a re-entrant corner",
            level -> Meshes.mesh(ELL.formatted(2 * size(level))),
            "equation = { diffusion = 1, exact = 'hypot(x, y)^(2/3) * sin(2 * (pi * 3 / 4 + atan2(-x - y, y - x)) / 3)' }\n"
                + HELD,
            Map.of("min", 0.0, "max", Math.cbrt(2), "boundaries.notch.max", 0.0)),
        of(
            "a fin in kelvin and millimetres",
            square(0),
            "mesh.scale = 1e-3\nequation = { diffusion = 1, reaction = 2.5e7, source = '2.5e7 * 293' }\nboundary.left.dirichlet = 353\n",
            Map.of(
                "max",
                353.0,
                "min",
                293 + 60 / Math.cosh(5),
                "boundaries.right.max",
                293 + 60 / Math.cosh(5),
                "boundaries.top.max",
                353.0)),
        of(
            "a cooled disc",
            round("Disk(1) = {0, 0, 0, 1}", "Surface", 2),
            "equation = { diffusion = 1, reaction = 1, source = 'from-exact', exact = 'exp(0.6 * x + 0.8 * y)' }\n"
                + FLUX,
            Map.of("max", Math.E, "min", 1 / Math.E, "boundaries.wall.max", Math.E)),
        of(
            "a bump among tetrahedra",
            cube(0),
            "equation = { diffusion = 1, source = 'from-exact', exact = '300 + exp(-4 * ((x - 0.4)^2 + (y - 0.55)^2 + (z - 0.3)^2))' }\n"
                + HELD,
            Map.of(
                "max",
                301.0,
                "boundaries.bottom.max",
                300 + Math.exp(-0.36),
                "boundaries.top.max",
                300 + Math.exp(-1.96))),
        of(
            "an insulated corner",
            level -> Meshes.mesh(ELL.formatted(2 * size(level))),
            "equation = { diffusion = 1, exact = 'hypot(x, y)^(2/3) * cos(2 * (pi * 3 / 4 + atan2(-x - y, y - x)) / 3)' }\nboundary = { notch.neumann = 0, '*'.dirichlet = 'from-exact' }\n",
            Map.of("boundaries.notch.max", 1.0, "boundaries.notch.min", -1.0)),
        of(
            "two conductors",
            level -> Meshes.mesh("h = " + size(level) + ";\n" + Meshes.TWO_SQUARES),
            "region = { a = { diffusion = 1, source = 'exp(3 * x)' }, b.diffusion = 50 }\nboundary.right = { robin = { coefficient = 2, ambient = 20 } }\n",
            conductors()),
        of(
            "polygons",
            level -> Meshes.square(size(level) / 3),
            "mesh.agglomerate = 12\nequation = { diffusion = 1, reaction = 1, source = 'from-exact', exact = 'cos(3 * (x - 0.37)) * cos(2 * (y - 0.61))' }\n"
                + FLUX,
            Map.of("max", 1.0, "boundaries.left.max", Math.cos(1.11), "min", Math.cos(1.89))),
        of(
            "a thin fin",
            square(1),
            "equation = { diffusion = 1, reaction = 1e4 }\nboundary.left.neumann = -100\n",
            Map.of("max", 1.0, "min", 0.0, "boundaries.left.min", 1.0, "boundaries.top.max", 1.0)),
        of(
            "a cooled ball",
            round("Sphere(1) = {0, 0, 0, 1}", "Volume", 3),
            "equation = { diffusion = 1, reaction = 4 }\nboundary.wall.dirichlet = 1\n",
            Map.of("max", 1.0, "min", 2 / Math.sinh(2))),
        of(
            "a wave among bricks",
            cube(1),
            "equation = { diffusion = 1, reaction = 2, source = 'from-exact', exact = 'cos(2 * (x - 0.3)) * cos(2 * (y - 0.45)) * exp(z)' }\n"
                + FLUX,
            Map.of(
                "max", Math.E, "boundaries.bottom.max", 1.0, "min", Math.cos(1.4) * Math.cos(1.1))),
        of(
            "a hot wall beside a cold one",
            square(0),
            "equation.diffusion = 1\nboundary = { top.dirichlet = 400, '*'.dirichlet = 300 }\n",
            Map.of(
                "max",
                400.0,
                "min",
                300.0,
                "boundaries.top.min",
                400.0,
                "boundaries.left.max",
                300.0)),
        of(
            "a narrow source",
            square(0),
            "equation = { diffusion = 1, source = 'from-exact', exact = '1 / (1 + 60 * ((x - 0.43)^2 + (y - 0.58)^2))' }\n"
                + HELD,
            Map.of("max", 1.0, "boundaries.left.max", 1 / (1 + 60 * 0.43 * 0.43))),
        layer(200, 0));
  }

  /** All that exp(3 x) supplies in the first square crosses the second. */
  private static Map<String, Double> conductors() {
    double flux = (Math.exp(3) - 1) / 3;
    double right = 20 + flux / 2;
    double middle = right + flux / 50;
    return Map.of(
        "min",
        right,
        "regions.b.max",
        middle,
        "regions.a.min",
        middle,
        "boundaries.middle.max",
        middle,
        "max",
        middle + (flux - 1) / 3);
  }
}
