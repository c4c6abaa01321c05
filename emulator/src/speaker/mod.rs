//! The host's loudspeaker.
//!
//! cpal would serve every system, but on Linux it needs ALSA's headers to build. So there the sound
//! goes to a PulseAudio or PipeWire server, through a crate that needs no library at all.

#[cfg_attr(any(windows, target_vendor = "apple"), path = "cpal.rs")]
#[cfg_attr(not(any(windows, target_vendor = "apple")), path = "pulse.rs")]
mod device;

use std::{
    collections::VecDeque,
    sync::{Arc, Mutex, PoisonError},
};

use crate::Error;

/// How many samples are collected before the device is given any, since they come a frame at a time.
const LEAD: usize = Speaker::RATE as usize / 20;
/// With more than this waiting, the sound would lag behind the picture.
const MOST_WAITING: usize = 4 * LEAD;

#[derive(Default)]
struct Queue {
    samples: VecDeque<f32>,
    is_flowing: bool,
}

impl Queue {
    fn push(&mut self, samples: &[f32]) {
        self.samples.extend(samples);
        if self.samples.len() > MOST_WAITING {
            self.samples.drain(..self.samples.len() - LEAD);
        }
        self.is_flowing |= self.samples.len() >= LEAD;
    }

    fn pop(&mut self) -> f32 {
        self.is_flowing &= !self.samples.is_empty();
        if self.is_flowing { self.samples.pop_front().unwrap_or(0.0) } else { 0.0 }
    }
}

/// Plays what [`Machine::take_sound`](crate::Machine::take_sound) gives, until it is dropped.
pub struct Speaker {
    queue: Arc<Mutex<Queue>>,
    _stream: device::Stream,
}

impl Speaker {
    /// The samples that it plays in a second.
    pub const RATE: u32 = 44_100;

    /// Opens the host's usual sound device.
    ///
    /// # Errors
    /// If there is none.
    pub fn open() -> Result<Speaker, Error> {
        let queue = Arc::new(Mutex::new(Queue::default()));
        let shared = Arc::clone(&queue);
        let next = move || shared.lock().unwrap_or_else(PoisonError::into_inner).pop();
        Ok(Speaker { queue, _stream: device::open(Self::RATE, next).map_err(Error::NoSound)? })
    }

    /// Queues samples, and returns at once. If they come too fast, some are dropped.
    pub fn play(&self, samples: &[f32]) {
        self.queue.lock().unwrap_or_else(PoisonError::into_inner).push(samples);
    }
}

#[test]
fn the_queue_waits_for_a_lead_and_never_lags_far() {
    let mut queue = Queue::default();
    queue.push(&[0.5; LEAD - 1]);
    assert_eq!(queue.pop(), 0.0);
    queue.push(&[0.5]);
    assert_eq!(queue.pop(), 0.5);
    queue.push(&[0.25; MOST_WAITING]);
    assert_eq!((queue.samples.len(), queue.pop()), (LEAD, 0.25));
}
