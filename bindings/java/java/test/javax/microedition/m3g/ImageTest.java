package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.WHITE;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.choice;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.screen;
import static javax.microedition.m3g.Support.shown;
import static javax.microedition.m3g.Support.toggle;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertFalse;
import static org.junit.Assert.assertSame;
import static org.junit.Assert.assertThrows;
import static org.junit.Assert.assertTrue;

import java.awt.image.BufferedImage;
import org.junit.Test;

public class ImageTest {
  private final Image2D image = new Image2D(Image2D.RGB, 4, 2);

  @Test
  public void eachFormatShowsItsChannels() {
    byte[] bytes = {0x10, 0x20, 0x30, 0x40};
    assertEquals(0x10ffffff, shown(new Image2D(Image2D.ALPHA, 1, 1, bytes)));
    assertEquals(0xff101010, shown(new Image2D(Image2D.LUMINANCE, 1, 1, bytes)));
    assertEquals(0x20101010, shown(new Image2D(Image2D.LUMINANCE_ALPHA, 1, 1, bytes)));
    assertEquals(0xff102030, shown(new Image2D(Image2D.RGB, 1, 1, bytes)));
    assertEquals(0x40102030, shown(new Image2D(Image2D.RGBA, 1, 1, bytes)));
    assertEquals(0xff404040, shown(new Image2D(Image2D.LUMINANCE, 1, 1, new byte[] {3}, bytes)));
  }

  @Test
  public void refusesWhatIsNoImage() {
    badArgument(() -> new Image2D(95, 1, 1));
    badArgument(() -> new Image2D(Image2D.RGB, 0, 1));
    badArgument(() -> new Image2D(Image2D.RGB, 1, -1, new byte[3]));
    badArgument(() -> new Image2D(Image2D.RGB, 65536, 65536, new byte[3]));
    badArgument(() -> new Image2D(Image2D.RGB, 1, 1, new byte[1], new byte[4]));
    badArgument(() -> new Image2D(Image2D.RGB, "a string"));
    badNull(() -> new Image2D(Image2D.RGB, null));
    badNull(() -> new Image2D(Image2D.RGB, 1, 1, null));
    badNull(() -> new Image2D(Image2D.RGB, 1, 1, new byte[1], null));
    assertThrows(OutOfMemoryError.class, () -> new Image2D(Image2D.RGBA, 50000, 50000));
  }

  @Test
  public void aMutableOneStartsWhiteAndCanBeSet() {
    assertTrue(image.isMutable());
    assertEquals(Image2D.RGB, image.getFormat());
    assertEquals(4, image.getWidth());
    assertEquals(2, image.getHeight());
    assertEquals(WHITE, shown(image));
    image.set(0, 0, 1, 1, new byte[] {0, 0, -1});
    assertEquals(BLUE, shown(image));
    badArgument(() -> image.set(-1, 0, 1, 1, new byte[3]));
    badArgument(() -> image.set(3, 0, 2, 1, new byte[6]));
    badArgument(() -> image.set(0, 0, 1, 1, new byte[2]));
    badState(() -> new Image2D(Image2D.RGB, 1, 1, new byte[3]).set(0, 0, 1, 1, new byte[3]));
  }

  @Test
  public void copiesABufferedImageOfAnyType() {
    for (int type : new int[] {BufferedImage.TYPE_INT_ARGB, BufferedImage.TYPE_4BYTE_ABGR}) {
      BufferedImage source = new BufferedImage(1, 1, type);
      source.setRGB(0, 0, 0x80102030);
      assertEquals(0x80102030, shown(new Image2D(Image2D.RGBA, source)));
      assertEquals(0xff102030, shown(new Image2D(Image2D.RGB, source)));
      assertEquals(0x80ffffff, shown(new Image2D(Image2D.ALPHA, source)));
      assertFalse(new Image2D(Image2D.RGB, source).isMutable());
    }
    BufferedImage opaque = screen();
    opaque.setRGB(3, 3, 0x404040);
    assertEquals(0xff404040, shown(new Image2D(Image2D.RGBA, opaque.getSubimage(3, 3, 1, 1))));
    assertEquals(0x40ffffff, shown(new Image2D(Image2D.ALPHA, opaque.getSubimage(3, 3, 1, 1))));
  }

  @Test
  public void aTextureNeedsPowersOfTwo() {
    Texture2D texture = new Texture2D(new Image2D(Image2D.ALPHA, 1, 1));
    texture.setImage(image);
    badArgument(() -> texture.setImage(new Image2D(Image2D.RGB, 3, 4)));
    badArgument(() -> new Texture2D(new Image2D(Image2D.RGB, 4, 3)));
    badNull(() -> texture.setImage(null));
    assertSame(image, texture.getImage());
  }

  @Test
  public void aTextureKeepsItsSettings() {
    Texture2D texture = new Texture2D(image);
    int nearest = Texture2D.FILTER_NEAREST;
    int linear = Texture2D.FILTER_LINEAR;
    int base = Texture2D.FILTER_BASE_LEVEL;
    choice(texture::getLevelFilter, it -> texture.setFiltering(it, nearest), base, nearest, linear);
    choice(texture::getImageFilter, it -> texture.setFiltering(base, it), nearest, linear);
    int[] wraps = {Texture2D.WRAP_REPEAT, Texture2D.WRAP_CLAMP};
    choice(texture::getWrappingS, it -> texture.setWrapping(it, wraps[0]), wraps);
    choice(texture::getWrappingT, it -> texture.setWrapping(wraps[0], it), wraps);
    choice(
        texture::getBlending,
        texture::setBlending,
        Texture2D.FUNC_MODULATE,
        Texture2D.FUNC_ADD,
        Texture2D.FUNC_BLEND,
        Texture2D.FUNC_DECAL,
        Texture2D.FUNC_REPLACE);
    assertEquals(0, texture.getBlendColor());
    texture.setBlendColor(0x12345678);
    assertEquals(0x345678, texture.getBlendColor());
  }

  @Test
  public void aBackgroundKeepsItsSettings() {
    Background it = new Background();
    toggle(it::isColorClearEnabled, it::setColorClearEnable, true);
    toggle(it::isDepthClearEnabled, it::setDepthClearEnable, true);
    assertEquals(0, it.getColor());
    it.setColor(0x12345678);
    assertEquals(0x12345678, it.getColor());
    int[] modes = {Background.BORDER, Background.REPEAT};
    choice(it::getImageModeX, mode -> it.setImageMode(mode, modes[0]), modes);
    choice(it::getImageModeY, mode -> it.setImageMode(modes[0], mode), modes);
    optional(it::getImage, it::setImage, image);
    badArgument(() -> it.setImage(new Image2D(Image2D.LUMINANCE, 1, 1)));
    assertEquals(4, it.getCropWidth());
    it.setCrop(-1, -2, 3, 0);
    badArgument(() -> it.setCrop(0, 0, -1, 1));
    int[] crop = {it.getCropX(), it.getCropY(), it.getCropWidth(), it.getCropHeight()};
    assertArrayEquals(new int[] {-1, -2, 3, 0}, crop);
  }

  @Test
  public void aSpriteKeepsItsSettings() {
    Sprite3D it = new Sprite3D(true, new Image2D(Image2D.ALPHA, 3, 5), null);
    assertTrue(it.isScaled());
    assertFalse(new Sprite3D(false, image, null).isScaled());
    badNull(() -> new Sprite3D(false, null, null));
    optional(it::getAppearance, it::setAppearance, new Appearance());
    assertEquals(5, it.getCropHeight());
    it.setCrop(1, 2, -3, -4);
    badArgument(() -> it.setCrop(0, 0, Integer.MIN_VALUE, 1));
    int[] crop = {it.getCropX(), it.getCropY(), it.getCropWidth(), it.getCropHeight()};
    assertArrayEquals(new int[] {1, 2, -3, -4}, crop);
    it.setImage(image);
    assertSame(image, it.getImage());
    assertEquals(4, it.getCropWidth());
  }
}
