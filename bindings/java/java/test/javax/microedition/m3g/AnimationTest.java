package javax.microedition.m3g;

import static javax.microedition.m3g.Support.badArgument;
import static javax.microedition.m3g.Support.badIndex;
import static javax.microedition.m3g.Support.badNull;
import static javax.microedition.m3g.Support.badState;
import static javax.microedition.m3g.Support.bounded;
import static javax.microedition.m3g.Support.choice;
import static javax.microedition.m3g.Support.fills;
import static javax.microedition.m3g.Support.gives;
import static javax.microedition.m3g.Support.near;
import static javax.microedition.m3g.Support.optional;
import static javax.microedition.m3g.Support.worldOf;
import static org.junit.Assert.assertEquals;
import static org.junit.Assert.assertSame;

import org.junit.Test;

public class AnimationTest {
  @Test
  public void aControllerMapsTime() {
    AnimationController controller = new AnimationController();
    bounded(controller::getWeight, controller::setWeight, 1, 0, Float.MAX_VALUE);
    near(1, controller.getSpeed());
    controller.setPosition(10, 100);
    controller.setSpeed(-2, 150);
    near(-2, controller.getSpeed());
    near(40, controller.getPosition(160));
    assertEquals(150, controller.getRefWorldTime());
    controller.setActiveInterval(-5, 9);
    badArgument(() -> controller.setActiveInterval(2, 1));
    assertEquals(-5, controller.getActiveIntervalStart());
    assertEquals(9, controller.getActiveIntervalEnd());
  }

  @Test
  public void aSequenceHasAFixedShape() {
    KeyframeSequence keys = new KeyframeSequence(3, 4, KeyframeSequence.SQUAD);
    assertEquals(3, keys.getKeyframeCount());
    assertEquals(4, keys.getComponentCount());
    assertEquals(KeyframeSequence.SQUAD, keys.getInterpolationType());
    badArgument(() -> new KeyframeSequence(0, 1, KeyframeSequence.STEP));
    badArgument(() -> new KeyframeSequence(1, -1, KeyframeSequence.SPLINE));
    badArgument(() -> new KeyframeSequence(1, 3, KeyframeSequence.SLERP));
    badArgument(() -> new KeyframeSequence(1, 1, KeyframeSequence.LOOP));

    keys.setKeyframe(2, 50, new float[] {0, 3, 0, 4, 9});
    fills(out -> assertEquals(50, keys.getKeyframe(2, out)), 0, 0.6f, 0, 0.8f);
    assertEquals(0, keys.getKeyframe(0, null));
    badIndex(() -> keys.getKeyframe(3, null));
    badIndex(() -> keys.setKeyframe(-1, 0, new float[4]));
    badArgument(() -> keys.setKeyframe(0, -1, new float[4]));
    badArgument(() -> keys.setKeyframe(0, 0, new float[3]));
    badNull(() -> keys.setKeyframe(0, 0, null));
  }

  @Test
  public void aSequenceHasARangeADurationAndAMode() {
    KeyframeSequence keys = new KeyframeSequence(3, 1, KeyframeSequence.LINEAR);
    assertEquals(2, keys.getValidRangeLast());
    keys.setValidRange(2, 1);
    badIndex(() -> keys.setValidRange(0, 3));
    assertEquals(2, keys.getValidRangeFirst());
    assertEquals(1, keys.getValidRangeLast());
    assertEquals(0, keys.getDuration());
    keys.setDuration(7);
    badArgument(() -> keys.setDuration(0));
    assertEquals(7, keys.getDuration());
    choice(
        keys::getRepeatMode, keys::setRepeatMode, KeyframeSequence.CONSTANT, KeyframeSequence.LOOP);
  }

  @Test
  public void aTrackFitsItsPropertyAndItsObjects() {
    KeyframeSequence keys = new KeyframeSequence(1, 3, KeyframeSequence.STEP);
    AnimationTrack track = new AnimationTrack(keys, AnimationTrack.SCALE);
    assertSame(keys, track.getKeyframeSequence());
    assertEquals(AnimationTrack.SCALE, track.getTargetProperty());
    optional(track::getController, track::setController, new AnimationController());
    badArgument(() -> new AnimationTrack(keys, AnimationTrack.ALPHA));
    badArgument(() -> new AnimationTrack(keys, 277));
    badNull(() -> new AnimationTrack(null, AnimationTrack.SCALE));

    Group node = new Group();
    node.addAnimationTrack(track);
    assertSame(track, node.getAnimationTrack(0));
    badIndex(() -> node.getAnimationTrack(1));
    badArgument(() -> node.addAnimationTrack(track));
    badArgument(() -> new Fog().addAnimationTrack(track));
    KeyframeSequence uniform = new KeyframeSequence(1, 1, KeyframeSequence.STEP);
    badArgument(() -> node.addAnimationTrack(new AnimationTrack(uniform, AnimationTrack.SCALE)));
    badNull(() -> node.addAnimationTrack(null));
    node.removeAnimationTrack(null);
    assertEquals(1, node.getAnimationTrackCount());
    node.removeAnimationTrack(track);
    assertEquals(0, node.getAnimationTrackCount());
  }

  @Test
  public void animatesWhatItReaches() {
    KeyframeSequence keys = new KeyframeSequence(2, 3, KeyframeSequence.LINEAR);
    keys.setKeyframe(1, 100, new float[] {4, 8, 12});
    AnimationTrack track = new AnimationTrack(keys, AnimationTrack.TRANSLATION);
    track.setController(new AnimationController());
    Group node = new Group();
    node.addAnimationTrack(track);
    World world = worldOf(node);
    badState(() -> world.animate(25));
    keys.setDuration(100);
    assertEquals("as Nokia's engine gives between keys", 1, world.animate(25));
    gives(node::getTranslation, 1, 2, 3);
  }
}
