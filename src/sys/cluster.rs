//! The processes of an MPI job. Without the `mpi` feature there is only ever one.

use std::io::{Read, Write};

/// The ranks that share a computation. They all run the same code, on the thread that started MPI.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranks {
    /// The rank of this process, counted from 0.
    pub(crate) own: usize,
    /// The number of processes.
    pub(crate) count: usize,
}

impl Ranks {
    /// The ranks of a process that works without MPI.
    pub(crate) const ALONE: Self = Self { own: 0, count: 1 };
}

/// A stream of bytes to or from another rank.
pub(crate) struct Link {
    #[cfg_attr(not(feature = "mpi"), expect(dead_code))]
    peer: usize,
    /// The latest message from the other rank, as far as it has been read.
    received: std::io::Cursor<Vec<u8>>,
}

impl Link {
    /// Returns a stream to and from the rank `peer`.
    pub(crate) fn to(peer: usize) -> Self {
        Self { peer, received: Default::default() }
    }
}

/// The most bytes in one message. MPI counts them in 32 bits.
const MESSAGE_BYTES: usize = 1 << 24;

impl Write for Link {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        let message = &bytes[..bytes.len().min(MESSAGE_BYTES)];
        self.send(message).map(|()| message.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Read for Link {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        while !buffer.is_empty() && self.received.position() == self.received.get_ref().len() as u64 {
            self.received = std::io::Cursor::new(self.receive()?);
        }
        self.received.read(buffer)
    }
}

#[cfg(not(feature = "mpi"))]
impl Link {
    fn send(&self, _: &[u8]) -> std::io::Result<()> {
        Err(std::io::ErrorKind::NotConnected.into())
    }

    fn receive(&self) -> std::io::Result<Vec<u8>> {
        Err(std::io::ErrorKind::NotConnected.into())
    }
}

#[cfg(feature = "mpi")]
pub use with_mpi::Cluster;

#[cfg(feature = "mpi")]
mod with_mpi {
    use mpi::topology::SimpleCommunicator;
    use mpi::traits::{Communicator, Destination, Root, Source};

    use super::{Link, Ranks};
    use crate::error::{Result, error};

    /// The processes of an MPI job. Needs the `mpi` feature. Dropping it finalises MPI.
    pub struct Cluster(mpi::environment::Universe);

    impl Cluster {
        /// Initialises MPI, which a process can do once.
        pub fn start() -> Result<Self> {
            let started = mpi::initialize_with_threading(mpi::Threading::Funneled);
            started.map(|(universe, _)| Self(universe)).ok_or_else(|| error!(Input, "MPI is already initialised"))
        }

        /// Returns whether this process is rank 0, which should do the printing.
        pub fn is_root(&self) -> bool {
            self.ranks().own == 0
        }

        /// Ends all processes of the job. After an error on one rank, the others would wait for it forever.
        pub fn abort(&self, status: i32) -> ! {
            self.0.world().abort(status)
        }

        /// Returns the number of ranks. This serves the program `g2cm`, and is no part of the API.
        #[doc(hidden)]
        pub fn size(&self) -> usize {
            self.ranks().count
        }

        /// Returns whether all ranks pass the same bytes. They must all call this. It serves the program `g2cm`, and is
        /// no part of the API.
        #[doc(hidden)]
        pub fn is_unanimous(&self, own: &[u8]) -> bool {
            let world = self.0.world();
            let root = world.process_at_rank(0);
            let mut agree = true;
            if self.is_root() {
                for rank in 1..world.size() {
                    agree &= world.process_at_rank(rank).receive_vec::<u8>().0 == own;
                }
            } else {
                root.send(own);
            }
            root.broadcast_into(&mut agree);
            agree
        }

        pub(crate) fn ranks(&self) -> Ranks {
            Ranks { own: self.0.world().rank() as usize, count: self.0.world().size() as usize }
        }
    }

    impl std::fmt::Debug for Cluster {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            self.ranks().fmt(f)
        }
    }

    impl Link {
        pub(super) fn send(&self, message: &[u8]) -> std::io::Result<()> {
            SimpleCommunicator::world().process_at_rank(self.peer as i32).send(message);
            Ok(())
        }

        pub(super) fn receive(&self) -> std::io::Result<Vec<u8>> {
            Ok(SimpleCommunicator::world().process_at_rank(self.peer as i32).receive_vec().0)
        }
    }
}
