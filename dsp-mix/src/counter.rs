//! A 64-bit count that another thread can read, on CPUs whose atomics have 32 bits.
//!
//! The writer stores the high word on both sides of the low one, and the reader goes the other
//! way (after Lamport, "Concurrent reading and writing", 1977).

use core::sync::atomic::{AtomicU32, Ordering};

/// A count, most often of frames, that one thread sets and others read. Share it in an `Arc`.
///
/// Setting never waits. A read tries again only while the count passes a multiple of 2³².
#[derive(Debug, Default)]
pub struct SharedCounter([AtomicU32; 3]);

impl SharedCounter {
    /// Publishes `count`. Only one thread may do so.
    pub fn set(&self, count: u64) {
        let (high, low) = ((count >> 32) as u32, count as u32);
        for (word, value) in self.0.iter().zip([high, low, high]) {
            word.store(value, Ordering::Release);
        }
    }

    /// The count that was last set, or 0.
    pub fn get(&self) -> u64 {
        loop {
            let [after, low, before] = [2, 1, 0].map(|word| self.0[word].load(Ordering::Acquire));
            if before == after {
                return (u64::from(before) << 32) | u64::from(low);
            }
            core::hint::spin_loop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reader_never_sees_halves_of_two_counts() {
        const LAST: u64 = 200_000;
        let counter = SharedCounter::default();
        std::thread::scope(|scope| {
            scope.spawn(|| (0..=LAST).for_each(|half| counter.set((half << 32) | half)));
            loop {
                let count = counter.get();
                assert_eq!(count >> 32, u64::from(count as u32));
                if count >> 32 == LAST {
                    break;
                }
            }
        });
    }
}
