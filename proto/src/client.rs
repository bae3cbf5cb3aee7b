//! One connection to a coordinator.

use cwc_codes::{Cell, Code, Group};
use tonic::Status;
use tonic::transport::Channel;

use crate::v1::campaigns_client::CampaignsClient;
use crate::v1::codes_client::CodesClient;
use crate::v1::get_code_request::Code as Wanted;
use crate::v1::work_client::WorkClient;
use crate::{gather, scatter, v1};

/// Tables and histories come whole, and may pass gRPC's default of 4 MiB.
const MAX_REPLY_BYTES: usize = 256 << 20;

/// Clones share the connection.
#[derive(Clone)]
pub struct Client {
    channel: Channel,
}

impl Client {
    pub fn new(channel: Channel) -> Self {
        Self { channel }
    }

    pub fn codes(&self) -> CodesClient<Channel> {
        CodesClient::new(self.channel.clone()).max_decoding_message_size(MAX_REPLY_BYTES)
    }

    pub fn campaigns(&self) -> CampaignsClient<Channel> {
        CampaignsClient::new(self.channel.clone()).max_decoding_message_size(MAX_REPLY_BYTES)
    }

    pub fn work(&self) -> WorkClient<Channel> {
        WorkClient::new(self.channel.clone())
    }

    /// Stores a code. `source` is the file or address that it came from; `credit` its author.
    pub async fn import(
        &self,
        code: &Code,
        group: Option<&Group>,
        source: &str,
        credit: &str,
    ) -> Result<v1::Receipt, Status> {
        let whole = v1::ImportChunk {
            cell: Some(code.cell().into()),
            group: group.map(Into::into),
            source: source.to_owned(),
            credit: credit.to_owned(),
            words: code.to_bytes(),
        };
        Ok(self.codes().import(tokio_stream::iter(scatter(whole))).await?.into_inner())
    }

    /// The best code of the equivalent cell with w ≤ n/2, verified again on arrival.
    pub async fn best(&self, cell: Cell) -> Result<(v1::CodeInfo, Code), Status> {
        self.fetch(Wanted::Best(cell.into())).await
    }

    /// The code whose hash starts with `hash`, verified again on arrival.
    pub async fn code(&self, hash: &str) -> Result<(v1::CodeInfo, Code), Status> {
        self.fetch(Wanted::Hash(hash.to_owned())).await
    }

    async fn fetch(&self, wanted: Wanted) -> Result<(v1::CodeInfo, Code), Status> {
        let reply = self.codes().get_code(v1::GetCodeRequest { code: Some(wanted) }).await?;
        let v1::CodeChunk { info, words } = gather(reply.into_inner()).await?;
        let info = info.unwrap_or_default();
        let cell = crate::cell(info.cell)?;
        match tokio::task::spawn_blocking(move || Code::from_bytes(cell, &words)).await {
            Ok(Ok(code)) => Ok((info, code)),
            Ok(Err(error)) => {
                Err(Status::data_loss(format!("the stored code {} is invalid: {error}", info.hash)))
            }
            Err(error) => Err(Status::internal(error.to_string())),
        }
    }
}
