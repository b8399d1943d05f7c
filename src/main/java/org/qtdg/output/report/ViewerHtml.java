package org.qtdg.output.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.qtdg.base.InstallationException;
import org.qtdg.base.Text;
import org.qtdg.outcome.Unit;

/**
 * The HTML of the slider of the time, and of the 3D viewer, which embeds three.js and its data as
 * gzip.
 */
final class ViewerHtml {
  private ViewerHtml() {}

  /** A film has a slider and the values of its earlier frames. Otherwise both are empty. */
  static String html(Map<String, Object> description, byte[] samples, String slider, byte[] earlier)
      throws IOException {
    ByteArrayOutputStream described = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(described)) {
      Json.write(description, json);
    }
    StringBuilder html = new StringBuilder(text("viewer.html").replace("<!-- slider -->", slider));
    html.append("<!-- three.js\n").append(text("three/LICENSE")).append("-->\n");
    for (String name : List.of("three.core.min.js", "three.module.min.js", "OrbitControls.js")) {
      html.append(packed(name, resource("three/" + name)));
    }
    return html
        + packed("description", described.toByteArray())
        + packed("samples", samples)
        + packed("earlier", earlier)
        + "<script type='module'>\n"
        + text("viewer.js")
        + "</script>\n";
  }

  /** The slider that chooses among frames at these times. Without scripts it stays hidden. */
  static String slider(List<String> times, Unit unit) throws IOException {
    int last = times.size() - 1;
    return "<div><input id='time' type='range' min='0' max='%s' value='%s' data-times='%s' aria-label='Time' hidden> <output id='clock' for='time'>t = %s</output> %s</div>\n<script type='module'>\n%s</script>\n"
        .formatted(
            last,
            last,
            String.join(" ", times),
            times.get(last),
            Text.markup(unit.text()),
            text("slider.js"));
  }

  /** Embeds data as base64, so that no name of the user's can close the script element. */
  private static String packed(String name, byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return "<script type='application/gzip' id='"
        + name
        + "'>"
        + Base64.getEncoder().encodeToString(bytes.toByteArray())
        + "</script>\n";
  }

  static String text(String name) throws IOException {
    return Text.decode(resource(name));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = ViewerHtml.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new InstallationException(
            "this build of qtdg lacks "
                + name
                + ", which the report needs. Build it again with Maven.");
      }
      return in.readAllBytes();
    }
  }
}
