package org.qtdg.testing;

import java.nio.file.Path;
import java.util.regex.Pattern;
import org.qtdg.base.Text;

/** STEP files that Gmsh writes, with the names and colours that it cannot write itself. */
public final class StepFiles {
  private StepFiles() {}

  /** The solids of a script for OpenCASCADE, with these names in their order. */
  public static Path of(String script, String... names) {
    String text =
        Text.read(Meshes.saved("SetFactory(\"OpenCASCADE\");" + script, "part.step", "-0"));
    for (int i = 0; i < names.length; i++) {
      text =
          text.replaceAll(
              "'Open CASCADE STEP translator [\\d.]+ 1\\." + (i + 1) + "'", "'" + names[i] + "'");
    }
    return Meshes.file("part.step", text);
  }

  /** A copy in which a face, counted from 0, has a colour such as {@code 1.,0.5,0.}. */
  public static Path coloured(Path file, int face, String rgb) {
    String text = Text.read(file);
    String item =
        Pattern.compile("(#\\d+) = ADVANCED_FACE")
            .matcher(text)
            .results()
            .toList()
            .get(face)
            .group(1);
    String style =
        """
        #90001 = MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(#90002),$);
        #90002 = STYLED_ITEM('color',(#90003),%s);
        #90003 = PRESENTATION_STYLE_ASSIGNMENT((#90004));
        #90004 = SURFACE_STYLE_USAGE(.BOTH.,#90005);
        #90005 = SURFACE_SIDE_STYLE('',(#90006));
        #90006 = SURFACE_STYLE_FILL_AREA(#90007);
        #90007 = FILL_AREA_STYLE('',(#90008));
        #90008 = FILL_AREA_STYLE_COLOUR('',#90009);
        #90009 = COLOUR_RGB('',%s);
        """
            .formatted(item, rgb);
    int end = text.lastIndexOf("ENDSEC;");
    return Meshes.file("part.step", text.substring(0, end) + style + text.substring(end));
  }
}
