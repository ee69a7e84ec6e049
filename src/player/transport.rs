//! The clock of playback.

/// Turns real time into world time: play, pause, speed and loop. It reads no clock itself.
#[derive(Clone, Debug)]
pub struct Transport {
    /// In milliseconds, with the fractions that slow playback needs.
    time: f64,
    length: i32,
    is_playing: bool,
    /// The real time, in seconds, that `time` belongs to while playing.
    ticked: Option<f64>,
    /// World time for each unit of real time.
    pub speed: f64,
    /// Whether it starts again at the end.
    pub is_looping: bool,
}

impl Default for Transport {
    fn default() -> Self {
        Self {
            time: 0.0,
            length: 0,
            is_playing: false,
            ticked: None,
            speed: 1.0,
            is_looping: true,
        }
    }
}

impl Transport {
    /// The speeds that a user steps through.
    pub const SPEEDS: &[f64] = &[0.1, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

    /// The world time to show.
    pub fn time(&self) -> i32 {
        self.time as i32
    }

    /// The end of the timeline, or 0 if nothing moves.
    pub fn length(&self) -> i32 {
        self.length
    }

    /// Whether a tick moves it.
    pub fn is_playing(&self) -> bool {
        self.is_playing
    }

    /// Sets the end of the timeline.
    pub fn set_length(&mut self, length: i32) {
        let length = length.max(0);
        (self.length, self.time) = (length, self.time.min(length.into()));
        self.is_playing &= length > 0;
    }

    /// Pauses at a time.
    pub fn seek(&mut self, time: i32) {
        (self.time, self.is_playing) = (time.clamp(0, self.length).into(), false);
    }

    /// Plays or pauses. At the end, it plays from the start.
    pub fn toggle(&mut self) {
        (self.is_playing, self.ticked) = (!self.is_playing && self.length > 0, None);
        if self.is_playing && self.time() >= self.length {
            self.time = 0.0;
        }
    }

    /// Moves so many places along [`Self::SPEEDS`].
    pub fn shift_speed(&mut self, places: isize) {
        let now = Self::SPEEDS.partition_point(|&speed| speed < self.speed);
        self.speed = Self::SPEEDS[now
            .saturating_add_signed(places)
            .min(Self::SPEEDS.len() - 1)];
    }

    /// Plays on to the real time `now`, in seconds.
    pub fn tick(&mut self, now: f64) {
        if !self.is_playing {
            return;
        }
        self.time += self
            .ticked
            .replace(now)
            .map_or(0.0, |then| (now - then) * 1000.0 * self.speed);
        match f64::from(self.length) {
            length if self.is_looping => self.time %= length,
            length if self.time >= length => self.seek(self.length),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn playing(length: i32) -> Transport {
        let mut transport = Transport::default();
        transport.set_length(length);
        transport.toggle();
        transport.tick(100.0);
        transport
    }

    #[test]
    fn time_follows_the_clock_at_its_speed_and_loops() {
        let mut transport = playing(1000);
        transport.shift_speed(-1);
        transport.tick(100.5);
        assert_eq!(transport.time(), 250);
        transport.tick(102.5);
        assert_eq!((transport.time(), transport.is_playing()), (250, true));
    }

    #[test]
    fn without_looping_it_stops_at_the_end_and_then_starts_again() {
        let mut transport = playing(1000);
        transport.is_looping = false;
        transport.tick(107.0);
        assert_eq!((transport.time(), transport.is_playing()), (1000, false));
        transport.toggle();
        assert_eq!((transport.time(), transport.is_playing()), (0, true));
    }

    #[test]
    fn nothing_plays_without_a_length() {
        for length in [0, -5] {
            let mut transport = playing(length);
            transport.seek(7);
            assert_eq!((transport.time(), transport.is_playing()), (0, false));
        }
    }
}
