package javax.microedition.m3g;

import static javax.microedition.m3g.Support.BLUE;
import static javax.microedition.m3g.Support.RED;
import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.bounded;
import static javax.microedition.m3g.Support.choice;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.toggle;
import static org.junit.Assert.assertArrayEquals;
import static org.junit.Assert.assertEquals;

import java.util.Arrays;
import org.junit.Test;

public class AppearanceTest {
  @Test
  public void anAppearanceHasALayerAndParts() {
    Appearance look = new Appearance();
    assertEquals(0, look.getLayer());
    look.setLayer(-63);
    badIndex(() -> look.setLayer(64));
    assertEquals(-63, look.getLayer());
    optional(look::getFog, look::setFog, new Fog());
    optional(look::getMaterial, look::setMaterial, new Material());
    optional(look::getPolygonMode, look::setPolygonMode, new PolygonMode());
    optional(look::getCompositingMode, look::setCompositingMode, new CompositingMode());
    Texture2D texture = new Texture2D(new Image2D(Image2D.RGB, 1, 1));
    optional(() -> look.getTexture(1), it -> look.setTexture(1, it), texture);
    badIndex(() -> look.setTexture(Renderer.TEXTURE_UNITS, null));
    badIndex(() -> look.getTexture(Renderer.TEXTURE_UNITS));
    badIndex(() -> look.getTexture(-1));
  }

  @Test
  public void compositing() {
    CompositingMode mode = new CompositingMode();
    choice(
        mode::getBlending,
        mode::setBlending,
        CompositingMode.REPLACE,
        CompositingMode.ALPHA,
        CompositingMode.ALPHA_ADD,
        CompositingMode.MODULATE,
        CompositingMode.MODULATE_X2);
    bounded(mode::getAlphaThreshold, mode::setAlphaThreshold, 0, 0, 1);
    toggle(mode::isAlphaWriteEnabled, mode::setAlphaWriteEnable, true);
    toggle(mode::isColorWriteEnabled, mode::setColorWriteEnable, true);
    toggle(mode::isDepthWriteEnabled, mode::setDepthWriteEnable, true);
    toggle(mode::isDepthTestEnabled, mode::setDepthTestEnable, true);
    mode.setDepthOffset(-1, 2);
    near(-1, mode.getDepthOffsetFactor());
    near(2, mode.getDepthOffsetUnits());
  }

  @Test
  public void fog() {
    Fog fog = new Fog();
    near(1, fog.getFarDistance());
    bounded(fog::getDensity, fog::setDensity, 1, 0, Float.MAX_VALUE);
    choice(fog::getMode, fog::setMode, Fog.LINEAR, Fog.EXPONENTIAL);
    fog.setLinear(5, -5);
    near(5, fog.getNearDistance());
    near(-5, fog.getFarDistance());
    assertEquals(0, fog.getColor());
    fog.setColor(0x12345678);
    assertEquals(0x345678, fog.getColor());
  }

  @Test
  public void material() {
    Material material = new Material();
    assertArrayEquals(new int[] {0x333333, 0xffcccccc, 0, 0}, colorsOf(material));
    material.setColor(Material.AMBIENT | Material.DIFFUSE, 0x11223344);
    material.setColor(Material.EMISSIVE, RED);
    material.setColor(Material.SPECULAR, BLUE);
    badArgument(() -> material.setColor(0, 0));
    badArgument(() -> material.setColor(Material.AMBIENT | 1, 0));
    badArgument(() -> material.getColor(Material.AMBIENT | Material.DIFFUSE));
    assertArrayEquals(new int[] {0x223344, 0x11223344, 0xff0000, 0xff}, colorsOf(material));
    bounded(material::getShininess, material::setShininess, 0, 0, 128);
    toggle(material::isVertexColorTrackingEnabled, material::setVertexColorTrackingEnable, false);
  }

  @Test
  public void polygons() {
    PolygonMode mode = new PolygonMode();
    choice(
        mode::getCulling,
        mode::setCulling,
        PolygonMode.CULL_BACK,
        PolygonMode.CULL_FRONT,
        PolygonMode.CULL_NONE);
    choice(mode::getWinding, mode::setWinding, PolygonMode.WINDING_CCW, PolygonMode.WINDING_CW);
    choice(mode::getShading, mode::setShading, PolygonMode.SHADE_SMOOTH, PolygonMode.SHADE_FLAT);
    toggle(mode::isTwoSidedLightingEnabled, mode::setTwoSidedLightingEnable, false);
    toggle(mode::isLocalCameraLightingEnabled, mode::setLocalCameraLightingEnable, false);
    toggle(mode::isPerspectiveCorrectionEnabled, mode::setPerspectiveCorrectionEnable, false);
  }

  private static int[] colorsOf(Material material) {
    int[] targets = {Material.AMBIENT, Material.DIFFUSE, Material.EMISSIVE, Material.SPECULAR};
    return Arrays.stream(targets).map(material::getColor).toArray();
  }
}
