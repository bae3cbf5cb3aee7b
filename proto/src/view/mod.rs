//! Replies as flat records, so that the command line and the web pages say the same.

mod bound;
mod campaign;
mod code;
mod fetch;
mod figure;
mod kissing;
mod ledger;
mod order;
mod record;
mod text;
mod worker;

pub use bound::Bound;
pub use campaign::{Campaign, CampaignReport, Goal, Spending, clock};
pub use code::{CellReport, Code, Reference};
pub use cwc_codes::credit::Descent;
pub use cwc_codes::kissing::{Evidence, Kissing};
pub use cwc_codes::standing::Standing;
pub use figure::Figure;
pub use kissing::kissing;
pub use ledger::{Leader, Ledger, orbit_lengths};
pub use order::Order;
pub use record::Record;
pub use text::{escaped, is_steering, plain, plain_lines, strategy_name};
pub use worker::Worker;
