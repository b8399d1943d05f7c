package org.qtdg.output.picture;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;

/** The depths of a scene that VTK has drawn, which give its edges and tell what is hidden. */
record SceneDepth(Vtk scene, DepthMap depths, double pixelsDeep) {
  static SceneDepth read(Vtk window, Vtk scene) {
    int[] origin = scene.array("GetOrigin", int[].class);
    int[] size = scene.array("GetSize", int[].class);
    Vtk buffer = Vtk.create("FloatArray");
    window.set(
        "GetZbufferData",
        origin[0],
        origin[1],
        origin[0] + size[0] - 1,
        origin[1] + size[1] - 1,
        buffer);
    float[] z = buffer.array("GetJavaArray", float[].class);
    Vtk camera = scene.get("GetActiveCamera");
    double pixelsDeep =
        camera.number("GetThickness") * size[1] / (2 * camera.number("GetParallelScale"));
    double[][] nearness = new double[size[1]][size[0]];
    for (int i = 0; i < size[1]; i++) {
      for (int j = 0; j < size[0]; j++) {
        // The background lies at the depth 1, and the axes at 0.
        float depth = z[i * size[0] + j];
        nearness[i][j] = depth > 0 && depth < 1 ? -pixelsDeep * depth : Double.NEGATIVE_INFINITY;
      }
    }
    return new SceneDepth(scene, new DepthMap(nearness), pixelsDeep);
  }

  boolean hides(double[] point) {
    double[] seen = SceneAnnotations.pixel(scene, point);
    return depths.hides(seen[1], seen[0], -pixelsDeep * seen[2]);
  }

  /** Lays the edges over the scene, by way of a file. */
  void drawEdges(Path file) throws IOException {
    int height = depths.nearness().length;
    BufferedImage edges =
        new BufferedImage(depths.nearness()[0].length, height, BufferedImage.TYPE_INT_ARGB);
    for (int i = 0; i < height; i++) {
      for (int j = 0; j < edges.getWidth(); j++) {
        if (depths.isOnEdge(i, j)) {
          edges.setRGB(j, height - 1 - i, 0xff000000 | DepthMap.EDGE);
        }
      }
    }
    ImageIO.write(edges, "png", file.toFile());
    Vtk mapper =
        Vtk.create("PNGReader")
            .set("SetFileName", file.toString())
            .into("ImageMapper")
            .set("SetColorWindow", 255.0)
            .set("SetColorLevel", 127.5);
    scene.set("AddActor2D", Vtk.create("Actor2D").set("SetMapper", mapper));
  }
}
