package org.qtdg.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.imageio.ImageIO;
import org.qtdg.base.Text;

/**
 * Headless Chromium, through the WebDriver protocol on the loopback address. It can look up no
 * host.
 */
public final class Browser implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String OPTIONS =
      "--headless --window-size=1100,1400 --use-angle=swiftshader --enable-unsafe-swiftshader --disable-dev-shm-usage --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync";

  private final HttpClient client =
      HttpClient.newBuilder()
          .proxy(HttpClient.Builder.NO_PROXY)
          .version(HttpClient.Version.HTTP_1_1)
          .build();
  private final Process driver;
  private String address;

  /** With further options of Chromium. */
  public Browser(String... more) throws IOException, InterruptedException {
    Path log = Meshes.file("driver.log", "");
    driver =
        new ProcessBuilder("chromedriver", "--port=0")
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      Matcher port = Pattern.compile("successfully on port (\\d+)\\.").matcher("");
      for (int tries = 0; !port.reset(Text.read(log)).find(); tries++) {
        assertThat(driver.isAlive() && tries < 1200).as(Text.read(log)).isTrue();
        Thread.sleep(100);
      }
      address = "http://127.0.0.1:" + port.group(1) + "/session";
      List<String> options = new ArrayList<>(List.of(OPTIONS.split(" ", -1)));
      options.addAll(List.of(more));
      options.add("--host-resolver-rules=MAP * ~NOTFOUND");
      if (System.getProperty("user.name").equals("root")) {
        options.add("--no-sandbox");
      }
      address +=
          "/"
              + post(
                      "",
                      "{\"capabilities\": {\"alwaysMatch\": {\"timeouts\": {\"script\": 120000}, \"goog:loggingPrefs\": {\"browser\": \"SEVERE\", \"performance\": \"ALL\"}, \"goog:chromeOptions\": {\"args\": "
                          + JSON.writeValueAsString(options)
                          + "}}}}")
                  .get("sessionId")
                  .asText();
    } catch (IOException | InterruptedException | AssertionError e) {
      stop();
      throw e;
    }
  }

  public void open(Path page) {
    post("/url", JSON.createObjectNode().put("url", page.toUri().toString()).toString());
  }

  /** What a script returns, once a promise is kept. */
  public JsonNode run(String script) {
    return post(
        "/execute/sync",
        JSON.createObjectNode()
            .put("script", script)
            .set("args", JSON.createArrayNode())
            .toString());
  }

  /** With the mouse, rightwards from the middle of an element. */
  public void drag(String selector, int pixels) {
    post(
        "/actions",
        "{\"actions\": [{\"type\": \"pointer\", \"id\": \"mouse\", \"actions\": [{\"type\": \"pointerMove\", \"x\": 0, \"y\": 0, \"origin\": "
            + element(selector)
            + "}, {\"type\": \"pointerDown\", \"button\": 0}, {\"type\": \"pointerMove\", \"origin\": \"pointer\", \"y\": 0, \"x\": "
            + pixels
            + "}, {\"type\": \"pointerUp\", \"button\": 0}]}]}");
  }

  /** Moves the mouse to so many pixels right of and below the middle of an element. */
  public void point(String selector, int right, int down) {
    run("document.querySelector('" + selector + "').scrollIntoView({block: 'center'})");
    post(
        "/actions",
        "{\"actions\": [{\"type\": \"pointer\", \"id\": \"mouse\", \"actions\": [{\"type\": \"pointerMove\", \"x\": %s, \"y\": %s, \"origin\": %s}]}]}"
            .formatted(right, down, element(selector)));
  }

  /** Focuses an element and presses keys, which are in WebDriver's codes. */
  public void press(String selector, String keys) {
    post(
        "/element/" + element(selector).elements().next().asText() + "/value",
        JSON.createObjectNode().put("text", keys).toString());
  }

  /** An element as it is on the screen. */
  public BufferedImage picture(String selector) throws IOException {
    run("document.querySelector('" + selector + "').scrollIntoView({block: 'center'})");
    String png =
        send(request("/element/" + element(selector).elements().next().asText() + "/screenshot"))
            .asText();
    return ImageIO.read(new ByteArrayInputStream(Base64.getDecoder().decode(png)));
  }

  /** Those of scripts and shaders, since the last call. */
  public List<String> errors() {
    return post("/se/log", "{\"type\": \"browser\"}").findValuesAsText("message");
  }

  /** The addresses that pages asked for since the last call, but for those of data in the page. */
  public List<String> requests() throws IOException {
    List<String> urls = new ArrayList<>();
    for (String entry :
        post("/se/log", "{\"type\": \"performance\"}").findValuesAsText("message")) {
      JsonNode event = JSON.readTree(entry).get("message");
      if (event.get("method").asText().equals("Network.requestWillBeSent")) {
        urls.add(event.at("/params/request/url").asText());
      }
    }
    return urls.stream().filter(url -> !url.matches("(?s)(data|blob|chrome):.*")).toList();
  }

  /** Styles the pages as for {@code print} or the {@code screen}. */
  public void medium(String name) {
    post(
        "/goog/cdp/execute",
        "{\"cmd\": \"Emulation.setEmulatedMedia\", \"params\": {\"media\": \"" + name + "\"}}");
  }

  /** Lays the pages out at a width in pixels, or for 0 at that of the window. */
  public void width(int pixels) {
    post(
        "/goog/cdp/execute",
        "{\"cmd\": \"Emulation.setDeviceMetricsOverride\", \"params\": {\"width\": %s, \"height\": 0, \"deviceScaleFactor\": 0, \"mobile\": false}}"
            .formatted(pixels));
  }

  private JsonNode element(String selector) {
    return post(
        "/element",
        JSON.createObjectNode().put("using", "css selector").put("value", selector).toString());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(address + path)).timeout(Duration.ofMinutes(5));
  }

  private JsonNode post(String path, String body) {
    return send(request(path).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  private JsonNode send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          client.send(request.build(), HttpResponse.BodyHandlers.ofString());
      assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
      return JSON.readTree(response.body()).get("value");
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }

  private void stop() {
    driver.descendants().forEach(ProcessHandle::destroy);
    driver.destroy();
  }

  @Override
  public void close() {
    try {
      send(request("").DELETE());
    } finally {
      stop();
    }
  }
}
