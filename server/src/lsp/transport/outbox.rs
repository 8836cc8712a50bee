//! Writes messages to the client from a thread of its own, so that a client that stops reading stops nothing.

use std::collections::VecDeque;
use std::io::Write;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::time::Duration;

use serde::Serialize;

use super::shown;
use crate::lock;

#[derive(Clone, Default)]
pub(crate) struct Outbox(Arc<(Mutex<Queue>, Condvar)>);

#[derive(Default)]
struct Queue {
    /// Each message, with its topic if it has one.
    waiting: VecDeque<(Option<String>, Vec<u8>)>,
    is_writing: bool,
    is_broken: bool,
}

impl Outbox {
    /// Calls `on_broken` if the client can no longer be written to.
    pub(super) fn start(mut output: impl Write + Send + 'static, on_broken: impl FnOnce() + Send + 'static) -> Outbox {
        let outbox = Outbox::default();
        let shared = outbox.0.clone();
        std::thread::spawn(move || {
            let (queue, changed) = &*shared;
            loop {
                let mut ready = changed
                    .wait_while(lock(queue), |queue| queue.waiting.is_empty())
                    .unwrap_or_else(PoisonError::into_inner);
                let (_, frame) = ready.waiting.pop_front().unwrap_or_default();
                ready.is_writing = true;
                drop(ready);
                let is_broken = output.write_all(&frame).and_then(|()| output.flush()).is_err();
                let mut done = lock(queue);
                (done.is_writing, done.is_broken) = (false, is_broken);
                drop(done);
                changed.notify_all();
                if is_broken {
                    return on_broken();
                }
            }
        });
        outbox
    }

    pub(crate) fn send(&self, message: &impl Serialize) {
        self.enqueue(None, message);
    }

    /// Replaces any message on the same topic that is still waiting.
    pub(crate) fn send_latest(&self, topic: &str, message: &impl Serialize) {
        self.enqueue(Some(topic.to_owned()), message);
    }

    fn enqueue(&self, topic: Option<String>, message: &impl Serialize) {
        let body = shown::encode(message).expect("protocol messages have only strings as keys");
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes();
        let (queue, changed) = &*self.0;
        let mut queue = lock(queue);
        if topic.is_some() {
            queue.waiting.retain(|(other, _)| *other != topic);
        }
        queue.waiting.push_back((topic, frame));
        changed.notify_all();
    }

    pub(super) fn flush(&self, patience: Duration) {
        let (queue, changed) = &*self.0;
        drop(changed.wait_timeout_while(lock(queue), patience, |queue| {
            !queue.is_broken && (queue.is_writing || !queue.waiting.is_empty())
        }));
    }
}
