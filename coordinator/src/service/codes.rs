//! The service for codes, bounds and references.

mod backup;

use std::collections::BTreeSet;
use std::io::Read;

use cwc_codes::derive::Derivation;
use cwc_proto::gather;
use cwc_proto::v1::{self, codes_server::Codes};
use tokio::task::spawn_blocking;
use tokio_stream::wrappers::ReceiverStream;
use tonic::codegen::BoxStream;
use tonic::{Request, Response, Streaming};

use super::{Reply, Service, completed, references, text, words};
use crate::base::error::{Error, Result};
use crate::bounds::atlas;
use crate::bounds::best::Judge;
use crate::ledger::summary;
use crate::live::state::State;
use crate::store::{Entry, Origin};

const BACKUP_CHUNK_BYTES: u64 = 1 << 20;

#[tonic::async_trait]
impl Codes for Service {
    async fn import(&self, request: Request<Streaming<v1::ImportChunk>>) -> Reply<v1::Receipt> {
        let whole = gather(request.into_inner()).await?;
        let state = self.0.clone();
        completed(async move {
            let more = whole.more;
            let derived = Derivation::named(&whole.derivation).map(|_| whole.credit.clone());
            let entry = spawn_blocking(|| imported(whole)).await??;
            let receipt =
                if more { state.store.admit(entry).await? } else { state.admit(entry).await? };
            if let Some(credit) = derived.filter(|credit| receipt.stored && !credit.is_empty()) {
                state.store.credit_orphan(&receipt.hash, &credit).await?;
            }
            Ok(receipt)
        })
        .await
    }

    type GetCodeStream = BoxStream<v1::CodeChunk>;

    async fn get_code(&self, request: Request<v1::GetCodeRequest>) -> Reply<Self::GetCodeStream> {
        let room = request.extensions().get().cloned();
        Ok(Response::new(words::send(self.0.clone(), request.into_inner(), room).await?))
    }

    async fn list_bounds(&self, _: Request<v1::ListBoundsRequest>) -> Reply<v1::ListBoundsReply> {
        // In this order, no code is newer than the judgement of the references.
        let (mut bests, references) = (self.0.store.bests().await?, self.0.references().await?);
        for (cell, best) in bests.clone() {
            // A record is never taken on a quick look.
            let is_record = references.range(cell).0.is_some_and(|lower| best.size > lower as u64);
            if is_record && !self.0.store.is_sound(&best.hash).await? {
                bests.remove(&cell);
                bests.extend(self.0.store.best(cell).await?.map(|best| (cell, best)));
            }
        }
        let (atlas, seconds) = (self.0.atlas, self.0.store.cell_seconds().await?);
        let list = move || {
            let judge = Judge::new(&references, atlas, 4, false);
            let cells: BTreeSet<_> = references.cells().chain(bests.keys().copied()).collect();
            let bound = |cell| {
                let best =
                    atlas.above(cell, bests.get(&cell)).map(atlas::info).or(bests.remove(&cell));
                v1::Bound {
                    cpu_seconds: seconds.get(&cell).map_or(0.0, |&own| own),
                    ..judge.bound(cell, best)
                }
            };
            cells.into_iter().map(bound).collect()
        };
        Ok(Response::new(v1::ListBoundsReply {
            bounds: spawn_blocking(list).await.map_err(Error::from)?,
        }))
    }

    async fn show_cell(&self, request: Request<v1::ShowCellRequest>) -> Reply<v1::ShowCellReply> {
        let (v1::ShowCellRequest { cell, quickly }, State { store, atlas, .. }) =
            (request.into_inner(), &*self.0);
        let (cell, atlas) = (cwc_proto::cell(cell)?.canonical(), *atlas);
        let (mut history, references) = (store.history(cell).await?, self.0.references().await?);
        let ancestry = match (atlas.above(cell, history.last()), history.last()) {
            (Some(entry), _) => {
                history.push(atlas::unpack(entry).await?.0);
                Vec::from_iter(history.last().cloned())
            }
            (None, Some(best)) => store.ancestry(&best.hash).await?,
            (None, None) => Vec::new(),
        };
        let figures = references.of(cell).iter().map(|figure| (&figure.reference).into()).collect();
        let best = history.last().cloned();
        let judge = move || Judge::new(&references, atlas, cell.d(), !quickly).bound(cell, best);
        let cpu_seconds = store.cell_seconds().await?.get(&cell).map_or(0.0, |&own| own);
        Ok(Response::new(v1::ShowCellReply {
            bound: Some(v1::Bound {
                cpu_seconds,
                ..spawn_blocking(judge).await.map_err(Error::from)?
            }),
            ledger: summary(store.cell_pages(cell).await?),
            history,
            ancestry,
            references: figures,
        }))
    }

    async fn trace_codes(
        &self,
        request: Request<v1::TraceCodesRequest>,
    ) -> Reply<v1::TraceCodesReply> {
        let mut hashes = request.into_inner().hashes;
        hashes.iter().try_for_each(|hash| text("a hash", hash))?;
        hashes.sort();
        hashes.dedup();
        let mut codes = self.0.store.forebears(&hashes).await?;
        for (_, entry) in
            self.0.atlas.all().filter(|(_, own)| hashes.binary_search(&own.hash).is_ok())
        {
            let own = || v1::Forebears { codes: vec![atlas::info(entry)], sought: false };
            codes.entry(entry.hash.clone()).or_insert_with(own);
        }
        Ok(Response::new(v1::TraceCodesReply { codes }))
    }

    async fn list_references(
        &self,
        request: Request<v1::ListReferencesRequest>,
    ) -> Reply<v1::ListReferencesReply> {
        Ok(Response::new(references::list(&self.0, request.into_inner()).await?))
    }

    async fn load_references(
        &self,
        request: Request<v1::LoadReferencesRequest>,
    ) -> Reply<v1::ReferenceChanges> {
        let state = self.0.clone();
        completed(async move { references::load(&state, request.into_inner()).await }).await
    }

    async fn remove_references(
        &self,
        request: Request<v1::RemoveReferencesRequest>,
    ) -> Reply<v1::ReferenceChanges> {
        let state = self.0.clone();
        completed(async move { references::remove(&state, request.into_inner()).await }).await
    }

    async fn check(&self, _: Request<v1::CheckRequest>) -> Reply<v1::CheckReply> {
        let (mut reply, mut last) = (v1::CheckReply::default(), 0);
        while let Some((info, words)) = self.0.store.next_code(&mut last).await? {
            let fault = spawn_blocking(move || {
                let reason = words.and_then(|words| check(&info, &words)).err()?.to_string();
                Some(v1::Fault { hash: info.hash, cell: info.cell, reason })
            });
            if let Some(fault) = fault.await.map_err(Error::from)? {
                // If it is the words that are wrong, this has the code passed over from now on.
                self.0.store.sound_words(&fault.hash).await?;
                reply.faults.push(fault);
            }
            reply.checked += 1;
        }
        Ok(Response::new(reply))
    }

    type BackupStream = BoxStream<v1::BackupChunk>;

    async fn backup(&self, _: Request<v1::BackupRequest>) -> Reply<Self::BackupStream> {
        let file = backup::copy(&self.0.store).await?;
        let (sender, receiver) = tokio::sync::mpsc::channel(2);
        spawn_blocking(move || {
            loop {
                let mut data = Vec::new();
                let read = (&file).take(BACKUP_CHUNK_BYTES).read_to_end(&mut data);
                let chunk = read.map(|_| v1::BackupChunk { data }).map_err(Into::into);
                let last = chunk.as_ref().map_or(true, |chunk| chunk.data.is_empty());
                if sender.blocking_send(chunk).is_err() || last {
                    break;
                }
            }
        });
        Ok(Response::new(Box::pin(ReceiverStream::new(receiver))))
    }
}

fn imported(whole: v1::ImportChunk) -> Result<Entry> {
    let v1::ImportChunk { cell, group, source, credit, words, derivation, .. } = whole;
    text("a source", &source)?;
    text("a credit", &credit)?;
    let cell = cwc_proto::cell(cell)?;
    let group = cwc_proto::group(group, cell)?;
    let origin = match Derivation::named(&derivation) {
        Some(derivation) => Origin::Derived { method: derivation.name(), parent: String::new() },
        None => Origin::Import { source, credit },
    };
    Ok(Entry::new(super::verified(cell, &words)?, group, origin))
}

fn check(info: &v1::CodeInfo, words: &[u8]) -> Result<()> {
    let cell = cwc_proto::cell(info.cell)?;
    let code = super::verified(cell, words)?;
    let group = cwc_proto::group(info.group.clone(), cell)?;
    if code.size() as u64 != info.size {
        Err(Error::invalid(format!("it has {} words, not {}", code.size(), info.size)))
    } else if cwc_proto::hash(&code) != info.hash {
        Err(Error::invalid("its words do not have its hash"))
    } else if group.is_some_and(|group| !group.preserves(&code)) {
        Err(Error::invalid("its group does not preserve it"))
    } else {
        Ok(())
    }
}
