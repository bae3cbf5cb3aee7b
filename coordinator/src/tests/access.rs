//! Tokens, roles and limits, over a real socket.

use cwc_proto::v1::Role;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio_stream::StreamExt;
use tonic::Code::{InvalidArgument, PermissionDenied, Unauthenticated};
use tonic::transport::server::TcpConnectInfo;
use tonic::transport::{Channel, Endpoint};
use tonic_reflection::pb::v1::ServerReflectionRequest;
use tonic_reflection::pb::v1::server_reflection_client::ServerReflectionClient;
use tonic_reflection::pb::v1::server_reflection_request::MessageRequest;

use super::*;
use crate::Port;

on_both_databases!(
    each_role_has_its_methods,
    a_token_is_hashed_and_stays_revoked,
    with_no_token_only_the_owner_gets_in
);

struct Served {
    admin: Client,
    state: std::sync::Arc<crate::live::state::State>,
    address: std::net::SocketAddr,
    secret: String,
    server: tokio::task::JoinHandle<()>,
}

impl Served {
    async fn new(database: &Database) -> Self {
        let (coordinator, admin) = open(database).await;
        let port = Port::new(TcpListener::bind("127.0.0.1:0").await.unwrap(), None).unwrap();
        let (address, secret) = (port.address(), port.secret().reveal().to_owned());
        let state = coordinator.state.clone();
        let server = tokio::spawn(async move {
            coordinator.serve(port, std::future::pending()).await.unwrap();
        });
        Self { admin, state, address, secret, server }
    }

    async fn insecure() -> Self {
        let served = Self::new(&Database::Memory).await;
        served.state.gate.waive();
        served
    }

    fn channel(&self) -> Channel {
        Endpoint::from_shared(format!("http://{}", self.address)).unwrap().connect_lazy()
    }

    fn client(&self, secret: Option<&str>) -> Client {
        Client::new(self.channel(), secret.map(|secret| secret.parse().unwrap()))
    }

    async fn token(&self, role: Role, secret: Option<&str>) -> Result<String, Status> {
        let (name, secret) = (role.name().to_owned(), secret.map(str::to_owned));
        let request = v1::CreateTokenRequest { name, role: role.into(), secret };
        Ok(self.admin.fleet().create_token(request).await?.into_inner().secret)
    }

    async fn http(&self, line: &str, secret: &str) -> String {
        let mut stream = TcpStream::connect(self.address).await.unwrap();
        let host = if secret.is_empty() { "a" } else { "localhost" };
        let headers =
            format!("Host: {host}\r\nAuthorization: Bearer {secret}\r\nConnection: close");
        stream.write_all(format!("{line} HTTP/1.1\r\n{headers}\r\n\r\n").as_bytes()).await.unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).await.unwrap();
        reply
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        self.server.abort();
    }
}

/// Which of four reads, two workers' calls and nine admins' calls get past the gate.
async fn passes(client: &Client) -> String {
    let (mut codes, mut campaigns, mut fleet) =
        (client.codes(), client.campaigns(), client.fleet());
    let outcomes = [
        codes.list_bounds(v1::ListBoundsRequest {}).await.err(),
        fleet.list_workers(v1::ListWorkersRequest {}).await.err(),
        client.codes().list_references(v1::ListReferencesRequest::default()).await.err(),
        client.codes().trace_codes(v1::TraceCodesRequest::default()).await.err(),
        join(client, 1, 1).await.err(),
        report(client, job("direct", None, 1), code(0, 9).to_bytes()).await.err(),
        client.import(&code(0, 9), None, "", "").await.err(),
        codes.load_references(v1::LoadReferencesRequest::default()).await.err(),
        client.codes().remove_references(v1::RemoveReferencesRequest::default()).await.err(),
        codes.backup(v1::BackupRequest {}).await.err(),
        campaigns.submit(v1::SubmitRequest::default()).await.err(),
        campaigns.set_state(v1::SetStateRequest::default()).await.err(),
        campaigns.edit(v1::EditRequest::default()).await.err(),
        fleet.create_token(v1::CreateTokenRequest::default()).await.err(),
        fleet.revoke_token(v1::RevokeTokenRequest::default()).await.err(),
    ];
    let mark = |refusal: Option<Status>| match refusal.map(|status| status.code()) {
        Some(Unauthenticated) => '?',
        Some(PermissionDenied) => '-',
        _ => '+',
    };
    outcomes.into_iter().map(mark).collect()
}

async fn each_role_has_its_methods(database: &Database) {
    let served = Served::new(database).await;
    assert_eq!(passes(&served.client(Some(&served.secret))).await, "+++++++++++++++");
    for (role, expected) in
        Role::ALL.into_iter().zip(["++++-----------", "++++++---------", "+++++++++++++++"])
    {
        let secret = served.token(role, None).await.unwrap();
        assert_eq!(passes(&served.client(Some(&secret))).await, expected);
        let metrics = served.http("GET /metrics", &secret).await;
        assert!(metrics.contains("\ncwc_workers 1\n"), "{metrics}");
        assert!(metrics.contains("\ncwc_reports_total{outcome=\"best\"} 1\n"), "{metrics}");
    }
    for stranger in [None, Some("not the right token".replace(' ', "-").as_str())] {
        assert_eq!(passes(&served.client(stranger)).await, "???????????????");
        assert!(served.client(stranger).is_serving().await.unwrap());
    }
    assert!(served.http("GET /metrics", "wrong").await.starts_with("HTTP/1.1 401"));
}

async fn a_token_is_hashed_and_stays_revoked(database: &Database) {
    let served = Served::new(database).await;
    let works = async |secret: &str| passes(&served.client(Some(secret))).await.starts_with('+');
    let (old, new) = ("the-old-long-secret", "the-new-long-secret");
    for secret in [old, old, new, old] {
        served.token(Role::Read, Some(secret)).await.unwrap();
    }
    assert_eq!((works(old).await, works(new).await), (false, true));
    assert!(served.token(Role::Read, None).await.is_err());
    assert!(served.token(Role::Admin, Some(new)).await.is_err());
    assert!(served.token(Role::Admin, Some("short")).await.is_err());
    let request = v1::RevokeTokenRequest { name: "read".to_owned() };
    served.admin.fleet().revoke_token(request).await.unwrap();
    assert!(!works(new).await);
    assert!(passes(&served.client(None)).await.starts_with('?'));
    let rows = open(database).await.0.state.store.tokens().await.unwrap();
    assert!(rows.len() == 2 && !format!("{rows:?}").contains("secret"));
}

#[tokio::test]
async fn reflection_lists_the_services_and_a_browser_can_call_none() {
    let served = Served::insecure().await;
    let message_request = Some(MessageRequest::ListServices(String::new()));
    let requests =
        tokio_stream::once(ServerReflectionRequest { message_request, host: String::new() });
    let replies =
        ServerReflectionClient::new(served.channel()).server_reflection_info(requests).await;
    let listing = format!("{:?}", replies.unwrap().into_inner().next().await);
    for name in ["cwc.v1.Work", "cwc.v1.Codes", "cwc.v1.Fleet", "grpc.health.v1.Health"] {
        assert!(listing.contains(name), "{listing}");
    }
    assert!(served.http("POST /cwc.v1.Campaigns/SetState", "").await.starts_with("HTTP/1.1 404"));
}

#[tokio::test]
async fn a_large_report_that_hangs_holds_up_no_other_client() {
    let served = Served::insecure().await;
    let discovery = Some(v1::Discovery { job: Some(job("direct", None, 1)), ..Default::default() });
    let first = v1::ReportChunk { discovery, words: vec![0; 1 << 20], ..Default::default() };
    let (sender, receiver) = tokio::sync::mpsc::channel(1);
    let (mut slow, chunks) =
        (served.client(None).work(), tokio_stream::wrappers::ReceiverStream::new(receiver));
    let hanging = tokio::spawn(async move { slow.report(chunks).await });
    for _ in 0..5 {
        sender.send(first.clone()).await.unwrap();
    }
    let small = report(&served.client(None), job("direct", None, 1), code(0, 9).to_bytes()).await;
    assert!(small.unwrap().stored && !hanging.is_finished());
    while sender.send(first.clone()).await.is_ok() && !hanging.is_finished() {}
    let refusal = hanging.await.unwrap().unwrap_err();
    assert_eq!(
        (refusal.code(), refusal.message()),
        (InvalidArgument, "a report has at most 4194304 words")
    );
}

async fn with_no_token_only_the_owner_gets_in(database: &Database) {
    let (served, other) = (Served::new(database).await, Served::new(database).await);
    for stranger in [None, Some(other.secret.as_str())] {
        assert_eq!(passes(&served.client(stranger)).await, "???????????????");
    }
    assert!(served.http("GET /metrics", "").await.starts_with("HTTP/1.1 401"));
    assert!(served.http("GET /metrics", &served.secret).await.starts_with("HTTP/1.1 200"));
    served.token(Role::Read, None).await.unwrap();
    assert_eq!(passes(&served.client(Some(&served.secret))).await, "+++++++++++++++");
}

#[tokio::test]
async fn a_secret_works_only_over_loopback_and_until_its_port_closes() {
    let port = Port::new(TcpListener::bind("127.0.0.1:0").await.unwrap(), None).unwrap();
    let (owner, secret) = (port.door().owner, port.secret().clone());
    let works_from = |peer: &str| {
        let (local_addr, remote_addr) = ("127.0.0.1:1".parse().ok(), peer.parse().ok());
        let mut request = axum::extract::Request::default();
        request.extensions_mut().insert(TcpConnectInfo { local_addr, remote_addr });
        owner.recognise(&request, Some(secret.reveal())).is_some()
    };
    let peers = ["127.0.0.1:2", "[::ffff:127.0.0.1]:2", "192.0.2.1:2"];
    assert_eq!(peers.map(works_from), [true, true, false]);
    drop(port);
    assert_eq!(peers.map(works_from), [false; 3]);
}

#[tokio::test]
async fn open_metrics_answer_no_foreign_name() {
    let served = Served::insecure().await;
    assert!(served.http("GET /metrics", "").await.starts_with("HTTP/1.1 403"));
}

#[tokio::test]
async fn a_trivial_code_is_sent_as_it_would_be_built() {
    let served = Served::insecure().await;
    for cell in [cell(20, 2, 7), cell(70, 8, 4), cell(9, 12, 3)] {
        let chunk =
            cwc_proto::gather(best(&served.client(None), cell).await.unwrap()).await.unwrap();
        let code = cwc_codes::trivial(cell).unwrap();
        assert_eq!(chunk.info.unwrap().hash, cwc_proto::hash(&code));
        assert!(chunk.words == code.to_bytes());
    }
}

async fn best(client: &Client, cell: Cell) -> Result<tonic::Streaming<v1::CodeChunk>, Status> {
    let code = Some(v1::get_code_request::Code::Best(cell.into()));
    Ok(client.codes().get_code(v1::GetCodeRequest { code }).await?.into_inner())
}

#[tokio::test]
async fn readers_cannot_make_it_hold_much_or_keep_a_worker_waiting() {
    let served = Served::new(&Database::Memory).await;
    let reader = served.client(Some(&served.token(Role::Read, None).await.unwrap()));
    let worker = served.client(Some(&served.token(Role::Worker, None).await.unwrap()));
    let request = v1::TraceCodesRequest { hashes: vec!["0".repeat(64); 100_000] };
    let refusal = reader.codes().trace_codes(request).await.unwrap_err();
    assert!(refusal.message().contains("too much at once"), "{refusal}");

    // One large code of a reader's is on its way.
    let room = served.state.rooms.of(Role::Read);
    let held = room.hold_code(u64::MAX).await.unwrap();
    let waiting = tokio::spawn(async move { best(&reader, cell(9, 2, 3)).await.map(drop) });
    best(&worker, cell(9, 2, 3)).await.unwrap();
    assert!(!waiting.is_finished());
    drop(held);
    waiting.await.unwrap().unwrap();
}
