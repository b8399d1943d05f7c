package org.qtdg.casefile;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.qtdg.base.AtomicFile;

/** The JSON Schema of a case file, with which editors complete and check keys. */
public final class CaseSchema {
  private CaseSchema() {}

  /** The comment that points an editor to a schema beside the case. */
  public static String directive(String name) {
    return "#:schema ./" + name + "\n\n";
  }

  /**
   * Writes the schema beside a case, and returns its name. An identical file is reused, and any
   * other is left alone.
   */
  public static String placeBeside(Path caseFile) throws IOException {
    byte[] schema = json().getBytes(UTF_8);
    for (int copy = 1; ; copy++) {
      String name = "qtdg" + (copy == 1 ? "" : "-" + copy) + ".schema.json";
      Path file = caseFile.resolveSibling(name);
      if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        AtomicFile.create(file, schema);
      } else if (!holds(file, schema)) {
        continue;
      }
      return name;
    }
  }

  private static boolean holds(Path file, byte[] bytes) throws IOException {
    return Files.isRegularFile(file)
        && Files.isReadable(file)
        && Files.size(file) == bytes.length
        && Arrays.equals(Files.readAllBytes(file), bytes);
  }

  public static String json() {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = new JsonFactory().createGenerator(text).useDefaultPrettyPrinter()) {
      json.writeStartObject();
      json.writeStringField("$schema", "http://json-schema.org/draft-07/schema#");
      describe(CaseKeys.ROOT, json);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text + "\n";
  }

  /** Fills the open object, and ends it. No key is required, since --set may give it. */
  private static void describe(CaseKey key, JsonGenerator json) throws IOException {
    json.writeStringField("description", key.meaning());
    list("type", key.types(), json);
    if (!key.choices().isEmpty()) {
      // The parser takes other spellings too.
      json.writeArrayFieldStart("anyOf");
      json.writeStartObject();
      list("enum", key.choices(), json);
      json.writeEndObject();
      json.writeStartObject();
      json.writeStringField("pattern", "[^a-z-]");
      json.writeEndObject();
      json.writeEndArray();
    }
    if (key.names().contains(CaseKey.ANY)) {
      json.writeObjectFieldStart("additionalProperties");
      describe(key.inner().get(0), json);
    } else if (!key.inner().isEmpty()) {
      json.writeBooleanField("additionalProperties", false);
      json.writeObjectFieldStart("properties");
      for (CaseKey inner : key.inner()) {
        json.writeObjectFieldStart(inner.name());
        describe(inner, json);
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private static void list(String name, List<String> words, JsonGenerator json) throws IOException {
    json.writeFieldName(name);
    json.writeArray(words.toArray(String[]::new), 0, words.size());
  }
}
