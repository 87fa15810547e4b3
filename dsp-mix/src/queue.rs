//! Commands to the audio thread, and what they displace back from it.
//!
//! Two wait-free rings join the halves, so neither ever blocks.

use alloc::vec::Vec;
use core::fmt;
use rtrb::{Consumer, Producer, RingBuffer};

/// Joins two threads. Up to `commands` of `C` can wait for the audio thread, and up to `spent` of
/// `S` can wait to be freed off it. If nothing comes back, `S` is `()` and `spent` is 0.
///
/// ```
/// let (mut sender, mut receiver) = dsp_mix::command_queue::<Vec<f32>, Vec<f32>>(8, 8);
/// let mut table = vec![0.0; 512];
/// sender.send(vec![1.0; 512])?;
///
/// // In the audio callback:
/// receiver.begin_block();
/// while receiver.can_retire() && let Some(new) = receiver.pop() {
///     receiver.retire_with(|| Some(std::mem::replace(&mut table, new)));
/// }
///
/// assert_eq!(sender.free_spent(), 1);
/// # Ok::<(), dsp_mix::QueueError>(())
/// ```
pub fn command_queue<C, S>(
    commands: usize,
    spent: usize,
) -> (CommandSender<C, S>, CommandReceiver<C, S>) {
    let ((outbox, inbox), (retired, spent)) = (RingBuffer::new(commands), RingBuffer::new(spent));
    (CommandSender { outbox, spent }, CommandReceiver { inbox, retired, due: 0 })
}

/// Why a [`CommandSender`] sent nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueueError {
    /// There is no room. Try again after the next block.
    Full,
    /// The receiver has been dropped.
    Disconnected,
}

impl fmt::Display for QueueError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Full => "the queue is full; it empties with the next block",
            Self::Disconnected => "the receiver has been dropped",
        })
    }
}

impl core::error::Error for QueueError {}

/// The end of a [`command_queue`] that lives off the audio thread, and does all the freeing.
pub struct CommandSender<C, S = ()> {
    outbox: Producer<C>,
    spent: Consumer<S>,
}

impl<C, S> CommandSender<C, S> {
    /// Queues `command` for the next block.
    pub fn send(&mut self, command: C) -> Result<(), QueueError> {
        self.send_all([command])
    }

    /// Queues all of `commands`, to arrive in the same block, or none.
    pub fn send_all(
        &mut self,
        commands: impl IntoIterator<Item = C, IntoIter: ExactSizeIterator>,
    ) -> Result<(), QueueError> {
        if !self.is_connected() {
            return Err(QueueError::Disconnected);
        }
        let commands = commands.into_iter();
        let room = self.outbox.write_chunk_uninit(commands.len()).or(Err(QueueError::Full))?;
        room.fill_from_iter(commands);
        Ok(())
    }

    /// The error that a [`send`](Self::send) would give now. Ask first if a command holds
    /// something that must not be lost, since a refused one is dropped.
    pub fn check_room(&self) -> Result<(), QueueError> {
        if !self.is_connected() {
            return Err(QueueError::Disconnected);
        }
        if self.outbox.is_full() { Err(QueueError::Full) } else { Ok(()) }
    }

    /// The oldest thing that has come back.
    pub fn take_spent(&mut self) -> Option<S> {
        self.spent.pop().ok()
    }

    /// Frees all that has come back, and counts it. Call it before each send, or the receiver
    /// runs out of room to retire things.
    pub fn free_spent(&mut self) -> usize {
        core::iter::from_fn(|| self.take_spent()).count()
    }

    /// Whether the receiver still exists.
    pub fn is_connected(&self) -> bool {
        !self.outbox.is_abandoned()
    }
}

/// The audio thread's end of a [`command_queue`]. No method allocates, frees or blocks.
pub struct CommandReceiver<C, S = ()> {
    inbox: Consumer<C>,
    retired: Producer<S>,
    /// How many of the commands that waited at the start of the block are left.
    due: usize,
}

impl<C, S> CommandReceiver<C, S> {
    /// Lets [`pop`](Self::pop) give the commands that wait now, and no later ones, so that a busy
    /// sender cannot hold up the block.
    pub fn begin_block(&mut self) {
        self.due = self.inbox.slots();
    }

    /// The next command of this block.
    pub fn pop(&mut self) -> Option<C> {
        self.pop_if(|_| true)
    }

    /// The next command of this block, if it `is_ready`. If not, it waits, as do those after it.
    pub fn pop_if(&mut self, is_ready: impl FnOnce(&C) -> bool) -> Option<C> {
        if self.due == 0 || !is_ready(self.inbox.peek().ok()?) {
            return None;
        }
        self.due -= 1;
        self.inbox.pop().ok()
    }

    /// Whether no command waits, for this block or a later one.
    pub fn is_empty(&self) -> bool {
        self.inbox.is_empty()
    }

    /// Whether there is room to send something back.
    pub fn can_retire(&self) -> bool {
        !self.retired.is_full()
    }

    /// Sends back what `take` gives, and says whether anything went. It is called only if there
    /// is room, so what it gives is never freed here.
    pub fn retire_with(&mut self, take: impl FnOnce() -> Option<S>) -> bool {
        self.can_retire() && take().is_some_and(|spent| self.retired.push(spent).is_ok())
    }

    /// Sends back each item of `pool` that `is_spent`, as far as there is room. The rest keep
    /// their order.
    pub fn retire_from(&mut self, pool: &mut Vec<S>, mut is_spent: impl FnMut(&S) -> bool) {
        let mut spent = pool.extract_if(.., |item| is_spent(item));
        while self.retire_with(|| spent.next()) {}
    }
}

impl<C, S> fmt::Debug for CommandSender<C, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CommandSender").field("room", &self.outbox.slots()).finish_non_exhaustive()
    }
}

impl<C, S> fmt::Debug for CommandReceiver<C, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let waiting = self.inbox.slots();
        f.debug_struct("CommandReceiver").field("waiting", &waiting).finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use alloc::boxed::Box;
    use dsp_core::testing::assert_no_alloc;

    #[test]
    fn a_batch_goes_whole_or_not_at_all() {
        let (mut sender, mut receiver) = command_queue::<u8, ()>(3, 0);
        assert_eq!(sender.send_all([1, 2]), Ok(()));
        assert_eq!(sender.send_all([3, 4]), Err(QueueError::Full));
        receiver.begin_block();
        assert!(core::iter::from_fn(|| receiver.pop()).eq([1, 2]));
        drop(receiver);
        assert_eq!(sender.send(5), Err(QueueError::Disconnected));
    }

    #[test]
    fn a_command_can_wait_and_a_late_one_is_left_for_the_next_block() {
        let (mut sender, mut receiver) = command_queue::<u8, ()>(3, 0);
        sender.send(1).unwrap();
        receiver.begin_block();
        sender.send(2).unwrap();
        assert_eq!(receiver.pop_if(|&command| command != 1), None);
        assert_eq!([receiver.pop(), receiver.pop()], [Some(1), None]);
        assert!(!receiver.is_empty());
        receiver.begin_block();
        assert_eq!(receiver.pop(), Some(2));
    }

    #[test]
    fn a_pool_keeps_its_order_and_what_finds_no_room() {
        let (mut sender, mut receiver) = command_queue::<(), u8>(0, 2);
        let mut pool = alloc::vec![1, 2, 3, 4, 5, 6, 7];
        receiver.retire_from(&mut pool, |number| number % 2 == 0);
        assert_eq!((sender.free_spent(), &pool[..]), (2, &[1, 3, 5, 6, 7][..]));
        assert_eq!(sender.check_room(), Err(QueueError::Full));
    }

    #[test]
    fn what_finds_no_room_stays_with_its_owner() {
        let (mut sender, mut receiver) = command_queue::<(), Box<u8>>(0, 1);
        let mut held = [1, 2].map(|number| Some(Box::new(number)));
        assert_no_alloc(|| {
            let went = held.each_mut().map(|held| receiver.retire_with(|| held.take()));
            assert_eq!(went, [true, false]);
        });
        assert_eq!((sender.free_spent(), held), (1, [None, Some(Box::new(2))]));
    }
}
