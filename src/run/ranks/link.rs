//! The one thread that calls MPI. Each rank talks only to its neighbours in the tree.
//!
//! MPI's blocking calls spin, so the thread polls and sleeps. It also sends heartbeats, since not
//! every launcher ends a job when one of its ranks dies.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{Builder, sleep};
use std::time::{Duration, Instant};

use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use serde::{Deserialize, Serialize};

use super::status::{Pulse, Rank, Status};

const POLL: Duration = Duration::from_millis(1);
const HEARTBEAT: Duration = Duration::from_millis(100);

/// MPI copies each message into a buffer, which must not overflow. So letters are cut into pieces,
/// and sending to a neighbour pauses while `WINDOW` bytes are unconfirmed.
const PIECE: usize = 1 << 18;
const WINDOW: u64 = 1 << 21;
const BUFFER: usize = 1 << 25;

/// One MPI message. The first variant has to keep its form in every version.
#[derive(Serialize, Deserialize)]
enum Frame {
    Hello {
        version: String,
    },
    Piece(Piece),
    /// How many bytes of pieces have arrived.
    Heartbeat {
        received: u64,
    },
    Fault(String),
    /// Nothing follows.
    Goodbye,
}

#[derive(Serialize, Deserialize)]
struct Piece {
    bytes: Vec<u8>,
    is_last: bool,
}

type Letter = (Rank, Vec<u8>);

pub struct Link {
    pub status: Arc<Status>,
    outgoing: Sender<Letter>,
    incoming: Mutex<Receiver<Letter>>,
}

impl Link {
    /// `stop` is set after a fault, and when the parent leaves.
    pub fn open(version: String, stop: Arc<AtomicBool>) -> Result<Self, String> {
        let ((outgoing, queue), (deliveries, incoming)) = (channel(), channel());
        let (greeter, greeting) = channel();
        let serve = move || {
            let Some((mut universe, _)) = mpi::initialize_with_threading(mpi::Threading::Funneled)
            else {
                return;
            };
            universe.set_buffer_size(BUFFER);
            let world = universe.world();
            let status =
                Arc::new(Status::new(Rank(world.rank() as usize), world.size() as usize, stop));
            _ = greeter.send(status.clone());
            let neighbours = status.pulses.iter().map(Neighbour::new).collect();
            Post { world, version, neighbours, status: &status, deliveries }.serve(&queue);
            // After a fault, finalising MPI would wait for a rank that may be dead.
            match status.fault() {
                Some(_) => std::mem::forget(universe),
                None => drop(universe),
            }
            status.has_left.store(true, Relaxed);
        };
        Builder::new().spawn(serve).map_err(|error| error.to_string())?;
        let status: Arc<Status> = greeting.recv().map_err(|_| "MPI has been initialised before")?;
        let watched = status.clone();
        Builder::new().spawn(move || watched.count_silence()).map_err(|error| error.to_string())?;
        Ok(Self { status, outgoing, incoming: incoming.into() })
    }

    /// Does not block. The letter is dropped if the link has closed.
    pub fn send(&self, to: Rank, letter: Vec<u8>) {
        _ = self.outgoing.send((to, letter));
    }

    pub fn receive(&self, wait: Duration) -> Option<Letter> {
        self.incoming.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(wait).ok()
    }
}

struct Neighbour<'a> {
    pulse: &'a Pulse,
    /// The pieces that wait for room in the window.
    waiting: VecDeque<Piece>,
    /// Bytes of pieces: sent to it, confirmed by it, received from it, and confirmed to it.
    sent: u64,
    confirmed: u64,
    received: u64,
    told: u64,
    /// `None` until `Hello` has been sent.
    last_heartbeat: Option<Instant>,
    /// The part of a letter that has arrived.
    letter: Vec<u8>,
    is_dismissed: bool,
}

impl<'a> Neighbour<'a> {
    fn new(pulse: &'a Pulse) -> Self {
        let (waiting, sent, confirmed, received, told, last_heartbeat, letter) = Default::default();
        Self {
            pulse,
            waiting,
            sent,
            confirmed,
            received,
            told,
            last_heartbeat,
            letter,
            is_dismissed: false,
        }
    }

    /// The next frame for it, if one is due.
    fn next_frame(&mut self, is_leaving: bool, version: &str) -> Option<Frame> {
        let Some(last_heartbeat) = self.last_heartbeat else {
            self.last_heartbeat = Some(Instant::now());
            return Some(Frame::Hello { version: version.to_owned() });
        };
        // Sending to a dead neighbour blocks after a few messages, so a silent one is sent little.
        let is_silent = self.pulse.is_silent();
        let interval = if is_silent { 10 * HEARTBEAT } else { HEARTBEAT };
        if self.is_dismissed {
            None
        } else if self.sent - self.confirmed < WINDOW
            && (is_leaving || !is_silent)
            && let Some(piece) = self.waiting.pop_front()
        {
            self.sent += piece.bytes.len() as u64;
            Some(Frame::Piece(piece))
        } else if is_leaving {
            self.is_dismissed = true;
            Some(Frame::Goodbye)
        } else if last_heartbeat.elapsed() >= interval || self.received - self.told >= WINDOW / 4 {
            (self.last_heartbeat, self.told) = (Some(Instant::now()), self.received);
            Some(Frame::Heartbeat { received: self.received })
        } else {
            None
        }
    }
}

struct Post<'a> {
    world: SimpleCommunicator,
    version: String,
    neighbours: Vec<Neighbour<'a>>,
    status: &'a Status,
    deliveries: Sender<Letter>,
}

impl Post<'_> {
    /// Returns after a fault, or once this rank and all its neighbours have said goodbye.
    fn serve(&mut self, outgoing: &Receiver<Letter>) {
        while self.status.fault().is_none() {
            let is_leaving = self.status.is_leaving.load(Relaxed);
            match outgoing.recv_timeout(POLL) {
                Ok(first) => [first]
                    .into_iter()
                    .chain(outgoing.try_iter())
                    .for_each(|letter| self.enqueue(letter)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => sleep(POLL),
            }
            while let Some(message) = self.world.any_process().immediate_matched_probe() {
                let (bytes, status) = message.matched_receive_vec::<u8>();
                self.take(Rank(status.source_rank() as usize), &bytes);
            }
            for place in 0..self.neighbours.len() {
                while let Some(frame) = self.neighbours[place].next_frame(is_leaving, &self.version)
                {
                    self.send(self.neighbours[place].pulse.rank, &frame);
                }
            }
            if is_leaving && self.neighbours.iter().all(|at| at.pulse.has_left.load(Relaxed)) {
                return;
            }
        }
        let fault = Frame::Fault(self.status.fault().unwrap_or_default().to_owned());
        // The silent ones come last, since sending to them may not return.
        self.neighbours.sort_by_key(|at| at.pulse.silent_ticks.load(Relaxed));
        for neighbour in self.neighbours.iter().filter(|at| !at.pulse.has_left.load(Relaxed)) {
            self.send(neighbour.pulse.rank, &fault);
        }
        // Messages move only while MPI is called.
        for _ in 0..50 {
            _ = self.world.any_process().immediate_probe();
            sleep(POLL);
        }
    }

    fn enqueue(&mut self, (to, letter): Letter) {
        let count = letter.len().div_ceil(PIECE);
        let piece = |(number, bytes): (usize, &[u8])| Piece {
            bytes: bytes.to_vec(),
            is_last: number == count,
        };
        if let Some(neighbour) = self.neighbours.iter_mut().find(|at| at.pulse.rank == to) {
            neighbour.waiting.extend((1..).zip(letter.chunks(PIECE)).map(piece));
        }
    }

    fn send(&self, to: Rank, frame: &Frame) {
        let bytes = postcard::to_stdvec(frame).unwrap_or_default();
        self.world.process_at_rank(to.0 as i32).buffered_send(&bytes[..]);
        self.status.messages.fetch_add(1, Relaxed);
        self.status.bytes.fetch_add(bytes.len() as u64, Relaxed);
    }

    fn take(&mut self, from: Rank, bytes: &[u8]) {
        let (status, own) = (self.status, &self.version);
        let neighbour = self.neighbours.iter_mut().find(|at| at.pulse.rank == from);
        let Some((neighbour, frame)) = neighbour.zip(postcard::from_bytes(bytes).ok()) else {
            return status.fail(format!("rank {} has sent an unreadable message", from.0));
        };
        neighbour.pulse.silent_ticks.store(0, Relaxed);
        match frame {
            Frame::Hello { version } if version != *own => {
                status.fail(format!(
                    "rank {} runs Vantage {own}, and rank {} runs {version}",
                    status.rank.0, from.0
                ));
            }
            Frame::Hello { .. } => {}
            Frame::Piece(Piece { bytes, is_last }) => {
                neighbour.received += bytes.len() as u64;
                neighbour.letter.extend(bytes);
                if is_last && status.fault().is_none() {
                    _ = self.deliveries.send((from, std::mem::take(&mut neighbour.letter)));
                }
            }
            Frame::Heartbeat { received } => neighbour.confirmed = received,
            Frame::Fault(cause) => status.fail(cause),
            Frame::Goodbye => {
                neighbour.pulse.has_left.store(true, Relaxed);
                if Some(from) == status.rank.parent() {
                    status.is_leaving.store(true, Relaxed);
                    status.stop.store(true, Relaxed);
                }
            }
        }
    }
}
