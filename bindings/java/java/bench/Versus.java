import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import javax.microedition.m3g.Appearance;
import javax.microedition.m3g.Camera;
import javax.microedition.m3g.Graphics3D;
import javax.microedition.m3g.IndexBuffer;
import javax.microedition.m3g.Light;
import javax.microedition.m3g.Loader;
import javax.microedition.m3g.Mesh;
import javax.microedition.m3g.Object3D;
import javax.microedition.m3g.Transform;
import javax.microedition.m3g.VertexBuffer;
import javax.microedition.m3g.World;

/** Times frames through Java against the same frames from Rust, turn and turn about. */
public final class Versus {
  private enum Workload {
    RETAINED,
    IMMEDIATE
  }

  private static final String DEMO = "assets/demo.m3g";
  private static final int COLUMNS = 25;
  private static final int ROWS = 20;

  private static final int TURNS = 60;
  private static final int FRAMES_A_TURN = 5;
  private static final long WARM_UP_NANOSECONDS = 2_000_000_000L;

  private final Graphics3D g3d = Graphics3D.getInstance();
  private final Transform transform = new Transform();
  private final World world;
  private final Object3D[] props;
  private final PrintStream toPeer;
  private final BufferedReader fromPeer;

  private Versus(String program, String threads) throws IOException {
    File cube = File.createTempFile("cube", ".m3g");
    cube.deleteOnExit();
    ProcessBuilder builder = new ProcessBuilder(program, DEMO, cube.getPath(), threads);
    Process peer = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
    toPeer = new PrintStream(peer.getOutputStream(), true, "UTF-8");
    fromPeer =
        new BufferedReader(new InputStreamReader(peer.getInputStream(), StandardCharsets.UTF_8));
    fromPeer.readLine();
    world = (World) Loader.load(DEMO)[0];
    props = Loader.load(cube.getPath());
  }

  /** Takes the Rust side's program and the number of threads. */
  public static void main(String[] arguments) throws IOException {
    System.setProperty("m3g.threads", arguments[1]);
    Versus versus = new Versus(arguments[0], arguments[1]);
    System.out.println("threads  workload        size   Rust ms   Java ms   ratio");
    for (Workload workload : Workload.values()) {
      versus.compare(arguments[1], workload, 240, 320);
      versus.compare(arguments[1], workload, 1280, 720);
    }
    versus.toPeer.close();
  }

  private void compare(String threads, Workload workload, int width, int height)
      throws IOException {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    for (long start = System.nanoTime(); System.nanoTime() - start < WARM_UP_NANOSECONDS; ) {
      draw(workload, image, 0);
    }
    long[] ours = new long[TURNS * FRAMES_A_TURN];
    long[] theirs = new long[ours.length];
    for (int first = 0; first < ours.length; first += FRAMES_A_TURN) {
      StringBuilder request = new StringBuilder(workload + " " + width + " " + height);
      for (int frame = first; frame < first + FRAMES_A_TURN; frame++) {
        long start = System.nanoTime();
        draw(workload, image, 33 * frame);
        ours[frame] = System.nanoTime() - start;
        request.append(' ').append(33 * frame);
      }
      toPeer.println(request);
      String[] words = fromPeer.readLine().split(" ");
      long[] answer = Arrays.stream(words).mapToLong(Long::parseLong).toArray();
      System.arraycopy(answer, 0, theirs, first, FRAMES_A_TURN);
      if (Math.abs(green(image) - answer[FRAMES_A_TURN]) > answer[FRAMES_A_TURN] / 1000) {
        throw new IllegalStateException("the two sides drew different pictures");
      }
    }
    System.out.printf(
        "%7s  %-9s  %9s  %8.3f  %8.3f  %5.2fx%n",
        threads,
        workload,
        width + "x" + height,
        medianMs(theirs),
        medianMs(ours),
        medianMs(ours) / medianMs(theirs));
  }

  private void draw(Workload workload, BufferedImage image, int time) {
    g3d.bindTarget(image);
    if (workload == Workload.RETAINED) {
      world.animate(time);
      g3d.render(world);
    } else {
      drawCubes(time);
    }
    g3d.releaseTarget();
  }

  private void drawCubes(int time) {
    Mesh cube = (Mesh) props[0];
    VertexBuffer vertices = cube.getVertexBuffer();
    IndexBuffer triangles = cube.getIndexBuffer(0);
    Appearance look = cube.getAppearance(0);
    g3d.clear(null);
    g3d.setCamera((Camera) props[1], null);
    g3d.resetLights();
    g3d.addLight((Light) props[2], null);
    for (int number = 0; number < COLUMNS * ROWS; number++) {
      transform.setIdentity();
      transform.postTranslate(number % COLUMNS - COLUMNS / 2, number / COLUMNS - ROWS / 2, -26);
      transform.postRotate(time / 10 + number, 1, 1, 1);
      g3d.render(vertices, triangles, look, transform);
    }
  }

  private static long green(BufferedImage image) {
    int[] pixels = ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
    return Arrays.stream(pixels).mapToLong(pixel -> pixel >> 8 & 0xff).sum();
  }

  private static double medianMs(long[] nanoseconds) {
    Arrays.sort(nanoseconds);
    return nanoseconds[nanoseconds.length / 2] / 1e6;
  }
}
