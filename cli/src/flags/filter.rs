//! Flags that choose cells.

use std::ops::RangeInclusive;

use anyhow::Result;
use cwc_proto::view::Bound;
use cwc_proto::{Client, v1};

/// Numbers written as `28`, `24..32`, `24..` or `6,8..10`. Both ends count.
#[derive(Clone, Debug)]
pub struct Numbers(Vec<RangeInclusive<u32>>);

impl std::str::FromStr for Numbers {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let range = |text: &str| {
            let ends = text.split_once("..=").or(text.split_once("..")).or(text.split_once('-'));
            let Some((low, high)) = ends else { return text.parse().ok().map(|only| only..=only) };
            let low = if text.starts_with("..") { 0 } else { low.parse().ok()? };
            let high = if high.is_empty() { u32::MAX } else { high.parse().ok()? };
            (low <= high).then_some(low..=high)
        };
        let ranges = text.split(',').map(str::trim).map(range).collect::<Option<_>>();
        ranges.map(Self).ok_or("give a number, a rising range such as 24..32, or a list of these")
    }
}

impl Numbers {
    pub fn contains(&self, number: u32) -> bool {
        self.0.iter().any(|range| range.contains(&number))
    }
}

#[derive(clap::Args)]
#[group(id = "filter", multiple = true)]
pub struct Filter {
    /// Only these lengths, such as 28, 24..32 or 24,28
    #[arg(id = "lengths", long = "n", value_name = "RANGE")]
    n: Option<Numbers>,
    /// Only these distances
    #[arg(id = "distances", long = "d", value_name = "RANGE")]
    d: Option<Numbers>,
    /// Only these weights, which go up to n/2
    #[arg(id = "weights", long = "w", value_name = "RANGE")]
    w: Option<Numbers>,
}

impl Filter {
    /// An even d also goes by d − 1, which names the same cell.
    pub fn admits(&self, n: u32, d: u32, w: u32) -> bool {
        let fits = |wanted: &Option<Numbers>, k| wanted.as_ref().is_none_or(|ks| ks.contains(k));
        fits(&self.n, n) && fits(&self.w, w) && (fits(&self.d, d) || fits(&self.d, d.max(1) - 1))
    }

    /// The chosen rows of the table, with their credit, ordered by d, w and n.
    pub async fn bounds(&self, client: &Client) -> Result<Vec<Bound>> {
        let mut bounds = all_bounds(client).await?;
        bounds.retain(|bound| self.admits(bound.n, bound.d, bound.w));
        Bound::trace(client, bounds.iter_mut().collect()).await?;
        bounds.sort_by_key(|bound| (bound.d, bound.w, bound.n));
        Ok(bounds)
    }
}

pub async fn all_bounds(client: &Client) -> Result<Vec<Bound>> {
    let reply = client.codes().list_bounds(v1::ListBoundsRequest {}).await?.into_inner();
    Ok(reply.bounds.iter().map(Bound::from).collect())
}
