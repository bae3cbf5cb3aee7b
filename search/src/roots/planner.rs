//! Finds a cell's best roots. Every family makes offers, the likely ones are counted, and only
//! those that the caller chooses are listed.

use cwc_codes::Word;

use super::offer::Offer;
use super::shorten::shorten;
use super::{
    Design, checksum, classical, concatenation, cosets, cut, ideals, juxtaposition, kerdock,
    partition, quadruples, quaternary, triples,
};
use crate::base::part;
use crate::base::space::Space;
use crate::base::{Set, Step};
use crate::work::Work;

/// Each gives the members of a family that may suit a cell. To add a family, add it here.
pub(super) const FAMILIES: [fn(Space) -> Vec<Offer>; 11] = [
    checksum::offers,
    classical::offers,
    concatenation::offers,
    cosets::offers,
    ideals::offers,
    juxtaposition::offers,
    kerdock::offers,
    partition::offers,
    quadruples::offers,
    quaternary::offers,
    triples::offers,
];

/// The ticks for gathering the offers.
const OFFER_TICKS: u64 = 500_000;
/// The offers that are kept whatever their family.
const LEADERS: usize = 2;
/// Counting stops after this share of the job.
const COUNTING_SHARE: f64 = 1.0 / 3.0;

/// The roots that promise at least the part `near` of `bar` and of the best of them, best first:
/// the leaders, and then the best of each other family, which filling may lift by more.
/// Those with more words than the job may hold are left out.
pub(crate) fn plan(work: &mut Work, bar: usize, near: f64) -> Step<Vec<Offer>> {
    work.spend(OFFER_TICKS)?;
    let (most, deadline) =
        (work.most_words() as f64, work.ticks() + part(work.budget(), COUNTING_SHARE));
    let mut offers = gather(work.space);
    offers.retain(|offer| offer.size <= most);
    let (mut counted, mut bar) = (Vec::new(), bar as f64);
    for mut offer in offers {
        let is_free = offer.size == offer.ceiling;
        if offer.ceiling * offer.kept >= near * bar
            && (is_free || counted.is_empty() || work.ticks() < deadline)
        {
            offer.size = offer.recipe.count(work)?;
            if (1.0..=most).contains(&offer.size) {
                bar = bar.max(offer.promise());
                counted.push(offer);
            }
        }
    }
    counted.retain(|offer| offer.promise() >= near * bar);
    counted.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
    let (mut families, mut rank) = (Set::default(), 0);
    counted.retain(|offer| {
        rank += 1;
        families.insert(offer.family) || rank <= LEADERS
    });
    Ok(counted)
}

/// Every offer that keeps something, by falling promise.
pub(crate) fn gather(wanted: Space) -> Vec<Offer> {
    let mut offers: Vec<Offer> = Vec::new();
    for (family, make) in FAMILIES.iter().enumerate() {
        offers.extend(make(wanted).into_iter().map(|offer| Offer { family, ..offer }));
    }
    offers.retain(|offer| offer.ceiling * offer.kept >= 1.0);
    offers.sort_by(|a, b| b.promise().total_cmp(&a.promise()));
    offers
}

/// Cuts the job's cell out of a code of `root`, which may be any cell.
pub(crate) fn fit(work: &mut Work, root: Space, words: Vec<Word>) -> Step<Vec<Word>> {
    let wanted = work.space;
    if root.half() != wanted.half() || root.w < wanted.w || root.n - root.w < wanted.n - wanted.w {
        let in_place = root.n <= wanted.n && (root.w, root.lambda) == (wanted.w, wanted.lambda);
        let design = Design { points: root.n, lambda: root.lambda, blocks: words };
        return if in_place { Ok(design.blocks) } else { cut(work, design, wanted.n) };
    }
    if root == wanted { Ok(words) } else { shorten(work, root, words) }
}

/// How a construction reads when the code of `root` was fitted to `wanted`.
pub(crate) fn fitted(construction: &str, root: Space, wanted: Space) -> String {
    let how = match root.n.cmp(&wanted.n) {
        _ if root == wanted => return construction.to_owned(),
        std::cmp::Ordering::Less => "lengthened",
        _ => "shortened",
    };
    format!("{construction}, {how} from A({},{},{})", root.n, 2 * root.half(), root.w)
}
