//! Reads the client's messages ahead of the work, so that the server can see what is out of date.

use std::collections::VecDeque;
use std::io::{BufReader, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use gen_lsp_types::LspNotificationMethod;
use lsp_server::Notification;
use serde_json::Value;

use super::incoming::{self, Incoming};

const PAUSE: Duration = Duration::from_millis(500);

pub struct Inbox {
    receiver: Receiver<Incoming>,
    queue: VecDeque<Incoming>,
    taken: u64,
}

impl Inbox {
    /// Each message also goes to `copies` as soon as it is read, with its number.
    pub fn read_from(input: impl Read + Send + 'static, copies: Sender<(u64, Incoming)>) -> Self {
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut input = BufReader::new(input);
            for number in 1_u64.. {
                let Ok(Some(incoming)) = incoming::read(&mut input) else { return };
                if sender.send(incoming.clone()).is_err() {
                    return;
                }
                copies.send((number, incoming)).ok();
            }
        });
        Self { receiver, queue: VecDeque::new(), taken: 0 }
    }

    /// Waits a moment for the next message. There is none once the input has ended.
    pub fn next(&mut self) -> Option<Incoming> {
        match self.queue.pop_front().map_or_else(|| self.receiver.recv_timeout(PAUSE), Ok) {
            Ok(incoming) => {
                self.taken += 1;
                Some(incoming)
            }
            Err(RecvTimeoutError::Timeout) => Some(Incoming::Pause),
            Err(RecvTimeoutError::Disconnected) => None,
        }
    }

    /// The number of the last message that [`Self::next`] gave, counted from 1.
    pub fn number(&self) -> u64 {
        self.taken
    }

    pub fn is_empty(&mut self) -> bool {
        self.queue.extend(self.receiver.try_iter());
        self.queue.is_empty()
    }

    /// The parameters of the waiting notifications with this method.
    pub fn waiting(&mut self, wanted: LspNotificationMethod) -> impl Iterator<Item = &Value> {
        self.queue.extend(self.receiver.try_iter());
        self.queue.iter().filter_map(move |incoming| match incoming {
            Incoming::Notification(Notification { method, params }) => {
                (method == wanted.as_str()).then_some(params)
            }
            _ => None,
        })
    }
}
