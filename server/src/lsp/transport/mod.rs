//! Drives a tower-lsp service in place of `tower_lsp::Server`, which reorders edits, stops at the first
//! malformed message or panic, and ignores `exit` while its input is open.

mod editor;
mod frames;
mod initialize;
mod outbox;
mod shown;

use std::io::{BufRead, Write};
use std::panic::AssertUnwindSafe;
use std::task::Poll;
use std::time::Duration;

use frames::Incoming;
use futures::{FutureExt, SinkExt, StreamExt};
pub(crate) use outbox::Outbox;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, Response};
use tower_lsp::{Client, ClientSocket, LanguageServer, LspService};
use tower_service::Service;

/// Hovers can wait for a table too, so there are many more than the slow requests may take.
const REQUEST_THREADS: usize = 16;
const READ_AHEAD: usize = 256;
/// How long the end of a session waits for answers that are under way, and again for them to be read.
const PATIENCE: Duration = Duration::from_secs(1);

/// Serves one client. Says whether it asked for `shutdown` before it left.
pub(super) fn serve<S: LanguageServer>(
    mut input: impl BufRead + Send + 'static,
    output: impl Write + Send + 'static,
    editor: Option<u32>,
    server: impl FnOnce(Client, Outbox) -> S,
) -> std::io::Result<bool> {
    // `None` says that the client is gone.
    let (sender, receiver) = mpsc::channel::<Option<Incoming>>(READ_AHEAD);
    let last_word = sender.clone();
    let hang_up = move || _ = last_word.blocking_send(None);
    let outbox = Outbox::start(output, hang_up.clone());
    editor.into_iter().for_each(|process| editor::watch(process, hang_up.clone()));
    std::thread::spawn(move || {
        while let Some(message) = frames::read(&mut input) {
            editor_named_in(&message).into_iter().for_each(|process| editor::watch(process, hang_up.clone()));
            if sender.blocking_send(Some(message)).is_err() {
                return;
            }
        }
        hang_up();
    });

    let runtime =
        tokio::runtime::Builder::new_current_thread().max_blocking_threads(REQUEST_THREADS).enable_time().build()?;
    let (service, socket) = LspService::new(|client| server(client, outbox.clone()));
    let was_shut_down = runtime.block_on(dispatch(service, socket, receiver, &outbox));
    runtime.shutdown_background();
    outbox.flush(PATIENCE);
    Ok(was_shut_down)
}

fn editor_named_in(message: &Incoming) -> Option<u32> {
    match message {
        Incoming::Request(it) if it.method() == "initialize" => it.params()?["processId"].as_u64()?.try_into().ok(),
        _ => None,
    }
}

async fn dispatch<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    mut incoming: mpsc::Receiver<Option<Incoming>>,
    outbox: &Outbox,
) -> bool {
    let (requests, mut responses) = socket.split();
    let to_client = outbox.clone();
    tokio::spawn(requests.for_each(move |request| {
        to_client.send(&request);
        std::future::ready(())
    }));

    let (mut under_way, mut was_shut_down) = (JoinSet::new(), false);
    while let Some(Some(message)) = incoming.recv().await {
        let request = match message {
            Incoming::Request(request) if request.method() == "exit" => break,
            Incoming::Request(request) => request,
            Incoming::Response(response) => {
                _ = responses.send(response).await;
                continue;
            }
            Incoming::Malformed(answer) => {
                outbox.send(&answer);
                continue;
            }
        };
        was_shut_down |= request.method() == "shutdown";
        let (id, outbox) = (request.id().cloned(), outbox.clone());
        let mut handler =
            AssertUnwindSafe(service.call(request)).catch_unwind().map(move |outcome| match (outcome, id) {
                (_, None) => {}
                (Ok(Ok(Some(answer))), _) => outbox.send(&answer),
                (Ok(_), Some(id)) => outbox.send(&Response::from_error(id, Error::method_not_found())),
                (Err(_), Some(id)) => outbox.send(&Response::from_error(id, Error::internal_error())),
            });
        // A handler applies its edit or takes its snapshot before its first `await`. Running it that far
        // here, before the next message is read, is what keeps edits and requests in order.
        if futures::poll!(&mut handler) == Poll::Pending {
            under_way.spawn(handler);
        }
        while under_way.try_join_next().is_some() {}
    }
    _ = tokio::time::timeout(PATIENCE, under_way.join_all()).await;
    was_shut_down
}

#[cfg(test)]
mod tests {
    use std::io::{Cursor, Read};

    use serde_json::json;
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{Hover, HoverParams, InitializeParams, InitializeResult, InitializedParams};

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
            match params.text_document_position_params.position.line {
                0 => panic!("in a handler"),
                _ => crate::lsp::off_thread(|_| panic!("in a job")).await,
            }
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_panic_is_answered_as_an_error_and_the_server_goes_on() {
        let hover = |id: u32, line: u32| {
            let params = json!({"textDocument": {"uri": "file:///a.lr"}, "position": {"line": line, "character": 0}});
            json!({"jsonrpc": "2.0", "id": id, "method": "textDocument/hover", "params": params})
        };
        let messages = [
            json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {"capabilities": {}}}),
            json!({"jsonrpc": "2.0", "method": "initialized", "params": {}}),
            hover(2, 0),
            hover(3, 1),
            json!({"jsonrpc": "2.0", "id": 4, "method": "shutdown"}),
        ];
        let input: String =
            messages.iter().map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.to_string().len())).collect();
        let mut output = tempfile::NamedTempFile::new().unwrap();
        assert!(serve(Cursor::new(input), output.reopen().unwrap(), None, |_, _| Faulty).unwrap());

        let mut answers = String::new();
        output.read_to_string(&mut answers).unwrap();
        for id in [2, 3] {
            assert!(answers.contains(&format!(r#""code":-32603,"message":"Internal error"}},"id":{id}"#)), "{answers}");
        }
        assert!(answers.contains(r#""result":null,"id":4"#), "{answers}");
    }
}
