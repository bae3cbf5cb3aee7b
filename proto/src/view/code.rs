//! A cell in full, and where each of its codes came from.

use cwc_codes::credit::ATLAS;
use serde::Serialize;

use super::text::{strategy_name, timestamp};
use super::{Bound, Ledger};
use crate::v1;

#[derive(Clone, Debug, Serialize)]
pub struct CellReport {
    #[serde(flatten)]
    pub bound: Bound,
    /// Of the group known to preserve the best code. It is text, since it may pass 2^64.
    pub group_order: Option<String>,
    /// In cycle notation, with points counted from 0.
    pub generators: Vec<String>,
    /// If `upper` is Delsarte's: the multipliers y_1 to y_w that prove it, in decimal.
    pub upper_certificate: Option<Vec<String>>,
    pub references: Vec<Reference>,
    /// A sentence for each of the references that is ignored.
    pub contradictions: Vec<String>,
    /// Every code that has been the best, oldest first.
    pub history: Vec<Code>,
    /// The best code, then its parent, and so on.
    pub ancestry: Vec<Code>,
    /// The groups that have been raced, if any have.
    pub groups: Option<Ledger>,
}

#[derive(Clone, Debug, Serialize)]
pub struct Reference {
    pub lower: Option<u64>,
    pub upper: Option<u64>,
    pub source: String,
    pub date: String,
}

#[derive(Clone, Debug, Serialize)]
pub struct Code {
    pub n: u32,
    pub d: u32,
    pub w: u32,
    pub size: u64,
    pub hash: String,
    /// When it was stored, in RFC 3339. Empty for a code that only the atlas has.
    pub stored: String,
    pub method: String,
    pub source: String,
    pub credit: String,
    pub strategy: Option<String>,
    pub seed: Option<u64>,
    pub cpu_seconds: Option<f64>,
    /// The construction that its job started from, with its credit.
    pub construction: Option<String>,
}

impl From<&v1::CodeInfo> for Code {
    fn from(info: &v1::CodeInfo) -> Self {
        let v1::Cell { n, d, w } = info.cell.unwrap_or_default();
        let job = info.discovery.as_ref().and_then(|discovery| discovery.job.as_ref());
        Self {
            n,
            d,
            w,
            size: info.size,
            hash: info.hash.clone(),
            stored: if info.created == 0 && info.method == ATLAS {
                String::new()
            } else {
                timestamp(info.created)
            },
            method: info.method.clone(),
            source: info.source.clone(),
            credit: info.credit.clone(),
            strategy: job.map(|job| job.strategy.clone()),
            seed: job.map(|job| job.random_seed),
            cpu_seconds: job.and(info.discovery.as_ref()).map(|discovery| discovery.cpu_seconds),
            construction: (info.discovery.as_ref())
                .map(|discovery| discovery.construction.clone())
                .filter(|construction| !construction.is_empty()),
        }
    }
}

impl Code {
    /// How the code was made and by whom, in a phrase.
    pub fn origin(&self) -> String {
        let how = match (&self.strategy, self.seed, self.cpu_seconds) {
            (Some(strategy), Some(seed), Some(cpu)) => {
                format!("{}, seed {seed}, {cpu:.2} s of CPU", strategy_name(strategy))
            }
            _ if self.method == ATLAS => format!("the atlas, {}", self.source),
            _ if self.source.is_empty() => self.method.clone(),
            _ if self.method == "import" => format!("imported from {}", self.source),
            _ => format!("{}, also in {}", self.method, self.source),
        };
        if self.credit.is_empty() { how } else { format!("{how}, by {}", self.credit) }
    }
}

impl From<&v1::ShowCellReply> for CellReport {
    fn from(reply: &v1::ShowCellReply) -> Self {
        let bound = reply.bound.clone().unwrap_or_default();
        let group = bound.best.as_ref().and_then(|best| {
            crate::group(best.group.clone(), crate::cell(best.cell).ok()?).ok().flatten()
        });
        let reference = |v1::Reference { lower, upper, source, date, .. }| Reference {
            lower,
            upper,
            source,
            date,
        };
        let cycles = group.as_ref().map(ToString::to_string).unwrap_or_default();
        Self {
            bound: (&bound).into(),
            group_order: group.map(|group| match group.order() {
                u128::MAX => "2^128 or more".to_owned(),
                order => order.to_string(),
            }),
            generators: cycles.lines().map(str::to_owned).collect(),
            references: reply.references.iter().cloned().map(reference).collect(),
            upper_certificate: Some(bound.certificate.clone()).filter(|all| !all.is_empty()),
            contradictions: Vec::new(),
            history: reply.history.iter().map(Into::into).collect(),
            groups: reply
                .ledger
                .as_ref()
                .map(|own| Ledger::new(own, bound.cell.unwrap_or_default().n)),
            ancestry: reply.ancestry.iter().map(Into::into).collect(),
        }
    }
}
