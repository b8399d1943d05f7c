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

/** The HTML of the interactive 3D viewer, with three.js and the data embedded as gzip. */
final class ViewerHtml {
  private ViewerHtml() {}

  static String html(Map<String, Object> description, byte[] samples) throws IOException {
    ByteArrayOutputStream described = new ByteArrayOutputStream();
    try (JsonGenerator json = new JsonFactory().createGenerator(described)) {
      Json.write(description, json);
    }
    StringBuilder html = new StringBuilder(text("viewer.html"));
    html.append("<!-- three.js\n").append(text("three/LICENSE")).append("-->\n");
    for (String name : List.of("three.core.min.js", "three.module.min.js", "OrbitControls.js")) {
      html.append(packed(name, resource("three/" + name)));
    }
    return html
        + packed("description", described.toByteArray())
        + packed("samples", samples)
        + "<script type='module'>\n"
        + text("viewer.js")
        + "</script>\n";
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
