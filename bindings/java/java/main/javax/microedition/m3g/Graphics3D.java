package javax.microedition.m3g;

import java.util.ArrayList;
import java.util.Hashtable;
import java.util.List;
import javax.microedition.m3g.Binding.Call;

/**
 * The one renderer. Bind a target, draw, and release it. The camera, the lights, the depth range
 * and the depth buffer last from one bind to the next.
 *
 * <p>Each call draws objects as they are at that moment. 2D that is drawn on a bound target is kept.
 */
public class Graphics3D {
  /** Asks for smooth edges. The system property {@code m3g.antialias} alone decides that. */
  public static final int ANTIALIAS = 2;
  /** Asks for dithering, which 8 bits a channel do not need. */
  public static final int DITHER = 4;
  /** Asks for 8 bits a channel, which there always are. */
  public static final int TRUE_COLOR = 8;
  /** Says that the target's pixels need not be kept. They are kept all the same. */
  public static final int OVERWRITE = 16;

  static {
    Engine.load();
  }

  private static final Graphics3D INSTANCE = new Graphics3D();

  /** A game may well lock the renderer itself. */
  private final Object lock = new Object();

  private final Capture capture = new Capture();

  // The engine has these too. Here they are kept alive.
  private final List<Light> lights = new ArrayList<>();
  private Camera camera;

  /** Null while no target is bound. */
  private volatile Binding binding;

  private Area viewport = new Area(0, 0, 0, 0);
  private int hints;
  private boolean hasDepthBuffer = true;

  private Graphics3D() {}

  /** The one instance. */
  public static Graphics3D getInstance() {
    return INSTANCE;
  }

  /**
   * What the engine supports, as {@code Boolean} values, and its limits, as {@code Integer} values.
   * The keys are those of the M3G specification, such as {@code "maxTextureDimension"}.
   */
  @SuppressWarnings("rawtypes") // The API is older than generics.
  public static Hashtable getProperties() {
    return Renderer.properties();
  }

  /** Binds a target with a depth buffer and no hints. */
  public void bindTarget(Object target) {
    bindTarget(target, true, 0);
  }

  /**
   * Binds a target, and sets the viewport to its clip rectangle.
   *
   * @param target a MIDP {@code Graphics}, a {@code BufferedImage}, or a mutable RGB or RGBA image
   * @param hints any of this class's constants, joined by {@code |}
   * @throws IllegalStateException if a target is bound already
   * @throws IllegalArgumentException if the target is of another kind, or larger than a viewport
   */
  public void bindTarget(Object target, boolean depthBuffer, int hints) {
    Checks.notNull(target, "target");
    synchronized (lock) {
      if (binding != null) {
        throw new IllegalStateException("a target is bound already");
      }
      if ((hints & ~(ANTIALIAS | DITHER | TRUE_COLOR | OVERWRITE)) != 0) {
        throw new IllegalArgumentException(hints + " is no set of hints");
      }
      boolean antialias = Options.antialias();
      if (target instanceof Image2D) {
        binding = ImageBinding.bind((Image2D) target, depthBuffer, antialias);
      } else {
        binding = PixelBinding.bind(target, depthBuffer, antialias);
        capture.bound();
      }
      this.hints = hints;
      hasDepthBuffer = depthBuffer;
      viewport = binding.firstViewport();
      binding.setViewport(viewport);
    }
  }

  /** Finishes drawing, and lets the target go. Does nothing if none is bound. */
  public void releaseTarget() {
    synchronized (lock) {
      Binding released = binding;
      binding = null;
      if (released != null) {
        released.release();
        capture.released(released);
      }
    }
  }

  /** The bound target, or null. */
  public Object getTarget() {
    synchronized (lock) {
      return binding != null ? binding.target() : null;
    }
  }

  /** The hints of the latest bind. */
  public int getHints() {
    synchronized (lock) {
      return hints;
    }
  }

  /** Whether the latest bind asked for a depth buffer. */
  public boolean isDepthBufferEnabled() {
    synchronized (lock) {
      return hasDepthBuffer;
    }
  }

  /**
   * Sets the rectangle that the view fills, from the origin that the target had when it was bound.
   * It may hang over the target's edges. Its sides are from 1 to {@code maxViewportDimension}.
   */
  public void setViewport(int x, int y, int width, int height) {
    if (Math.min(width, height) < 1 || Math.max(width, height) > Renderer.MAX_VIEWPORT) {
      throw new IllegalArgumentException(
          "the viewport is " + width + "x" + height + ", but a side must be from 1 to "
              + Renderer.MAX_VIEWPORT);
    }
    synchronized (lock) {
      viewport = new Area(x, y, width, height);
      if (binding != null) {
        binding.setViewport(viewport);
      }
    }
  }

  /** The left of the viewport. */
  public int getViewportX() {
    return viewport().x;
  }

  /** The top of the viewport. */
  public int getViewportY() {
    return viewport().y;
  }

  /** The width of the viewport. */
  public int getViewportWidth() {
    return viewport().width;
  }

  /** The height of the viewport. */
  public int getViewportHeight() {
    return viewport().height;
  }

  /** Sets the depths that the near and the far plane are given, each from 0 to 1. */
  public void setDepthRange(float near, float far) {
    Renderer.setDepthRange(near, far);
  }

  /** The depth of the near plane, at first 0. */
  public float getDepthRangeNear() {
    return Renderer.depthNear();
  }

  /** The depth of the far plane, at first 1. */
  public float getDepthRangeFar() {
    return Renderer.depthFar();
  }

  /**
   * Clears the viewport to a background, or with null to transparent black and the greatest depth.
   *
   * @throws IllegalStateException if no target is bound
   * @throws IllegalArgumentException if the background's image has not the target's format. That
   *     is RGB for a MIDP {@code Graphics}; a {@code BufferedImage} with alpha takes both
   */
  public void clear(Background background) {
    synchronized (lock) {
      bound().before(Call.CLEAR);
      Renderer.clear(background);
      binding.after(Call.CLEAR);
    }
  }

  /**
   * Clears to a world's background, and draws the world. Its camera and lights become the current
   * ones.
   *
   * @throws IllegalStateException if no target is bound, the world does not hold its active camera,
   *     the background's image has not the target's format, or a mesh is inconsistent
   * @throws ArithmeticException if the camera's transform has no inverse
   */
  public void render(World world) {
    Checks.notNull(world, "world");
    synchronized (lock) {
      bound().before(Call.WORLD);
      Node[] current = Renderer.renderWorld(world);
      camera = (Camera) current[0];
      lights.clear();
      for (int i = 1; i < current.length; i++) {
        lights.add((Light) current[i]);
      }
      binding.after(Call.WORLD);
    }
  }

  /**
   * Draws a group, a mesh or a sprite, with the current camera and lights.
   *
   * @param transform takes the place of the node's own and its ancestors'; null for the identity
   * @throws IllegalStateException if there is no target or camera, or a mesh is inconsistent
   */
  public void render(Node node, Transform transform) {
    Checks.notNull(node, "node");
    synchronized (lock) {
      bound().before(Call.DRAW);
      Renderer.renderNode(node, Transform.rowsOrIdentity(transform));
      binding.after(Call.DRAW);
    }
  }

  /**
   * Draws one submesh, with the current camera and lights.
   *
   * @param transform to world space; null for the identity
   * @param scope as a {@linkplain Node#setScope node's}
   * @throws IllegalStateException if there is no target or camera, or the submesh is inconsistent
   */
  public void render(
      VertexBuffer vertices,
      IndexBuffer triangles,
      Appearance appearance,
      Transform transform,
      int scope) {
    Checks.notNull(vertices, "vertex buffer");
    Checks.notNull(triangles, "index buffer");
    Checks.notNull(appearance, "appearance");
    synchronized (lock) {
      bound().before(Call.DRAW);
      float[] rows = Transform.rowsOrIdentity(transform);
      Renderer.renderSubmesh(vertices, triangles, appearance, rows, scope);
      binding.after(Call.DRAW);
    }
  }

  /** Draws one submesh that is in every scope. */
  public void render(
      VertexBuffer vertices, IndexBuffer triangles, Appearance appearance, Transform transform) {
    render(vertices, triangles, appearance, transform, -1);
  }

  /**
   * Sets the current camera, or null for none.
   *
   * @param transform takes the place of the camera's own and its ancestors'; null for the identity
   * @throws ArithmeticException if the transform has no inverse
   */
  public void setCamera(Camera camera, Transform transform) {
    synchronized (lock) {
      Renderer.setCamera(camera, Transform.rowsOrIdentity(transform));
      this.camera = camera;
    }
  }

  /**
   * The current camera, or null.
   *
   * @param out receives its transform to world space, unless it is null
   */
  public Camera getCamera(Transform out) {
    synchronized (lock) {
      if (out != null) {
        out.setRows(Renderer.cameraMatrix());
      }
      return camera;
    }
  }

  /**
   * Adds a slot to the current lights, and gives its index.
   *
   * @param transform takes the place of the light's own and its ancestors'; null for the identity
   */
  public int addLight(Light light, Transform transform) {
    synchronized (lock) {
      int index = Renderer.addLight(light, Transform.rowsOrIdentity(transform));
      lights.add(light);
      return index;
    }
  }

  /** Replaces the light in a slot, or with null empties the slot. */
  public void setLight(int index, Light light, Transform transform) {
    synchronized (lock) {
      Renderer.setLight(index, light, Transform.rowsOrIdentity(transform));
      lights.set(index, light);
    }
  }

  /** Removes every slot. */
  public void resetLights() {
    synchronized (lock) {
      Renderer.resetLights();
      lights.clear();
    }
  }

  /** The number of slots, empty ones included. */
  public int getLightCount() {
    synchronized (lock) {
      return lights.size();
    }
  }

  /**
   * The light in a slot, or null.
   *
   * @param out receives its transform to world space, unless it is null
   */
  public Light getLight(int index, Transform out) {
    synchronized (lock) {
      Light light = lights.get(index);
      if (out != null) {
        out.setRows(Renderer.lightMatrix(index));
      }
      return light;
    }
  }

  /** Brings an image up to date before it is read or set, if it may be the bound target. */
  final void finishDrawingOn(Object image) {
    Binding bound = binding;
    // Which of a host's images a Graphics draws on cannot be told.
    if (bound != null
        && (image instanceof Image2D ? bound.target() == image : bound instanceof PixelBinding)) {
      synchronized (lock) {
        bound.flush();
      }
    }
  }

  private Area viewport() {
    synchronized (lock) {
      return viewport;
    }
  }

  private Binding bound() {
    if (binding == null) {
      throw new IllegalStateException("no target is bound");
    }
    return binding;
  }
}
