package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.GREEN;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.shown;
import static javax.microedition.m3g.Support.withProperty;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertNull;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Hashtable;
import java.util.zip.Adler32;
import javax.imageio.ImageIO;
import org.junit.Rule;
import org.junit.Test;
import org.junit.function.ThrowingRunnable;
import org.junit.rules.TemporaryFolder;

public class LoaderTest {
  private static final int CONTROLLER = 1;
  private static final int TEXTURE = 17;
  private static final int REFERENCE = 255;

  @Rule public final TemporaryFolder folder = new TemporaryFolder();

  @Test
  public void loadsFromAnOffsetWithOtherDataAfterIt() throws IOException {
    byte[] file = file(controller(5, 0));
    byte[] packed = new byte[file.length + 20];
    Arrays.fill(packed, (byte) 77);
    System.arraycopy(file, 0, packed, 7, file.length);
    Object3D[] roots = Loader.load(packed, 7);
    assertEquals(1, roots.length);
    assertEquals(5, roots[0].getUserID());
    assertNull(roots[0].getUserObject());
    near(2, ((AnimationController) roots[0]).getSpeed());

    assertThrows(IOException.class, () -> Loader.load(packed, 0));
    assertThrows(IOException.class, () -> Loader.load(Arrays.copyOf(file, file.length - 5), 0));
    badIndex(() -> Loader.load(packed, packed.length));
    badIndex(() -> Loader.load(packed, -1));
    badNull(() -> Loader.load(null, 0));
    badNull(() -> Loader.load(null));
  }

  @Test
  public void parametersAreTheUserObjectWhichACopyShares() throws IOException {
    Object3D loaded = Loader.load(file(controller(0, 2)), 0)[0];
    Hashtable<?, ?> parameters = (Hashtable<?, ?>) loaded.duplicate().getUserObject();
    assertEquals(2, parameters.size());
    assertArrayEquals(new byte[] {1}, (byte[]) parameters.get(-1));
    assertSame(parameters, loaded.getUserObject());
  }

  @Test
  public void aReferenceIsRelativeToItsFile() throws IOException {
    Path models = folder.newFolder("two words").toPath();
    Files.write(models.resolve("a.m3g"), file(reference("../skin.png"), texture()));
    Files.write(models.resolveSibling("skin.png"), png(GREEN));
    Path file = models.resolve("a.m3g");
    for (String name : new String[] {file.toString(), file.toUri().toString()}) {
      assertEquals(GREEN, shown(((Texture2D) Loader.load(name)[0]).getImage()));
    }
    byte[] outer = file(reference(file.toUri().toString()));
    assertEquals(Texture2D.class, Loader.load(outer, 0)[0].getClass());
  }

  @Test
  public void aVersion2FileIsRefusedEvenIfLenient() throws Throwable {
    ByteBuffer fields = buffer().put(new byte[12]).put((byte) 1).putFloat(2).putFloat(1);
    byte[] file = file(2, object(CONTROLLER, fields.putLong(0).putLong(0)));
    ThrowingRunnable refusal =
        () -> {
          String message = assertThrows(IOException.class, () -> Loader.load(file, 0)).getMessage();
          assertTrue(message, message.contains("2.0"));
        };
    refusal.run();
    withProperty("m3g.lenient", "true", refusal);
  }

  @Test
  public void anImageIsOneRoot() throws IOException {
    assertEquals(BLUE, shown((Image2D) Loader.load(png(BLUE), 0)[0]));
  }

  @Test
  public void aMissingFileIsAnErrorThatNamesItUnlessLenient() throws Throwable {
    byte[] file = file(reference("/nowhere.png"), texture());
    for (ThrowingRunnable load :
        Arrays.<ThrowingRunnable>asList(() -> Loader.load(file, 0), () -> Loader.load("nowhere"))) {
      assertTrue(assertThrows(IOException.class, load).getMessage().contains("nowhere"));
    }
    withProperty("m3g.lenient", "true", () -> assertEquals(1, Loader.load(file, 0).length));
  }

  @Test
  public void aFileCannotSendUsToAServer() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      String url = "http://localhost:" + server.getLocalPort() + "/skin.png";
      for (String name : new String[] {url, "jar:" + url + "!/skin.png"}) {
        assertThrows(IOException.class, () -> Loader.load(file(reference(name), texture()), 0));
      }
      server.setSoTimeout(1);
      assertThrows(IOException.class, server::accept);
    }
  }

  private static byte[] png(int argb) throws IOException {
    BufferedImage image = new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, argb);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    ImageIO.write(image, "png", bytes);
    return bytes.toByteArray();
  }

  private static byte[] controller(int userId, int parameters) {
    ByteBuffer fields = buffer().putInt(userId).putInt(0).putInt(parameters);
    for (int i = 0; i < parameters; i++) {
      fields.putInt(-i).putInt(1).put((byte) i);
    }
    return object(CONTROLLER, fields.putFloat(2).putFloat(1).putLong(0).putLong(0));
  }

  /** Its image is the object after the header. */
  private static byte[] texture() {
    ByteBuffer fields = buffer().put(new byte[14]).putInt(2).put(new byte[3]);
    for (int mode : new int[] {227, 240, 240, 208, 210}) {
      fields.put((byte) mode);
    }
    return object(TEXTURE, fields);
  }

  private static byte[] reference(String name) {
    return object(REFERENCE, buffer().put((name + "\0").getBytes(StandardCharsets.UTF_8)));
  }

  private static byte[] file(byte[]... objects) {
    return file(1, objects);
  }

  /** Each object gets a section. The total size is left at 0, which phones let pass. */
  private static byte[] file(int version, byte[]... objects) {
    ByteBuffer file = buffer().put("«JSR184»\r\n\032\n".getBytes(StandardCharsets.ISO_8859_1));
    byte refers = (byte) (objects[0][0] == (byte) REFERENCE ? 1 : 0);
    section(file, object(0, buffer().put(new byte[] {(byte) version, 0, refers}).put(new byte[9])));
    for (byte[] object : objects) {
      section(file, object);
    }
    return contents(file);
  }

  private static void section(ByteBuffer file, byte[] object) {
    ByteBuffer header = buffer().put((byte) 0).putInt(object.length + 13).putInt(object.length);
    byte[] section = contents(header.put(object));
    Adler32 checksum = new Adler32();
    checksum.update(section);
    file.put(section).putInt((int) checksum.getValue());
  }

  private static byte[] object(int type, ByteBuffer fields) {
    return contents(buffer().put((byte) type).putInt(fields.position()).put(contents(fields)));
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static byte[] contents(ByteBuffer buffer) {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }
}
