//! The other end of a connection, which may leave while its answer is being made.

use std::io::{self, Write};
use std::net::TcpStream;
use std::sync::Mutex;

use crate::storage::locked;

/// How every reply starts.
const PROTOCOL: &str = "HTTP/1.1 ";

pub(super) struct Peer<'a> {
    stream: &'a TcpStream,
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    /// Whether [`PROTOCOL`] has been sent ahead of the reply.
    was_probed: bool,
    has_left: bool,
}

impl<'a> Peer<'a> {
    pub fn new(stream: &'a TcpStream) -> Self {
        Self { stream, state: Mutex::default() }
    }

    /// Whether nobody waits for the reply any more.
    ///
    /// The end of the input does not show that, because a script may close only its own direction. So the start of the
    /// reply is sent then, which a closed socket answers with an error.
    pub fn has_left(&self) -> bool {
        let (mut state, mut stream) = (locked(&self.state), self.stream);
        if !state.has_left && !state.was_probed && self.has_stopped_sending() {
            state.was_probed = true;
            state.has_left = stream.write_all(PROTOCOL.as_bytes()).is_err();
        }
        state.has_left = state.has_left || (state.was_probed && !matches!(stream.take_error(), Ok(None)));
        state.has_left
    }

    fn has_stopped_sending(&self) -> bool {
        let peeked = self.stream.set_nonblocking(true).and_then(|()| self.stream.peek(&mut [0]));
        let restored = self.stream.set_nonblocking(false);
        restored.is_err() || peeked.map_or_else(|error| error.kind() != io::ErrorKind::WouldBlock, |count| count == 0)
    }

    /// Sends the head of the reply, which is given from its status on. Gives the stream for the body.
    pub fn start_reply(&self, head: &str) -> io::Result<&'a TcpStream> {
        let (mut stream, protocol) = (self.stream, if locked(&self.state).was_probed { "" } else { PROTOCOL });
        stream.write_all(format!("{protocol}{head}").as_bytes()).map(|()| stream)
    }
}
