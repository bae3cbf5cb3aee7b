//! What each release's search did, so that fleets and databases outlast an upgrade.

use super::signature::signature;
use super::strategy::Strategy;
use crate::kernel::Backend;

/// What [`signature`] gives for this build, on a CPU that computes correctly.
const THIS_BUILD: u64 = 0x033a_687c_11e1_06dd;

/// Release 0.1.0 had one signature for the whole search. It recorded that with every find, and its
/// coordinators admit only workers that show it.
const FIRST_RELEASE: u64 = 0x4a10_a70a_3478_b608;

/// Every released strategy and signature, with the first release that had it. Rows are only added.
const RELEASED: &[(&str, u64, &str)] = &[
    ("direct", 0x5f6c_0681_e24b_29a2, "0.1.0"),
    ("shorten", 0x677b_5caf_9fa0_d094, "0.1.0"),
    ("lengthen", 0xff99_b51c_8549_11ea, "0.1.0"),
    ("random", 0xe0ae_c7f4_4942_68d7, "0.1.0"),
    ("plateau", 0xe22c_0885_5ecb_5e59, "0.1.0"),
    ("refill", 0x153e_4655_26f8_143d, "0.1.0"),
    ("orbit", 0x4c6d_e66c_1d5f_73d0, "0.1.0"),
    ("construct", 0x7509_967e_4cb7_66bc, "0.1.0"),
    ("adapt", 0xa21e_3840_186b_d29f, "0.1.0"),
    ("anneal", 0x16b5_ba8f_3d07_6aca, "0.2.0"),
    ("construct", 0xc5ce_5b74_044f_e29a, "0.2.0"),
    ("core", 0x3e42_4876_36f7_8932, "0.2.0"),
    ("cross", 0xb6ed_0db9_dc72_ac83, "0.2.0"),
    ("design", 0xb6c6_1a0c_c622_fc1e, "0.2.0"),
    ("graft", 0x1585_a7a7_87c1_9a9d, "0.2.0"),
    ("group", 0xddad_2fbf_8014_f54c, "0.2.0"),
    ("grow", 0x3172_a0c1_0cb0_09c3, "0.2.0"),
    ("inherit", 0x51b0_84d6_a2a9_9835, "0.2.0"),
    ("orbit", 0x3688_477f_2709_851b, "0.2.0"),
    ("partition", 0x1ec6_b1b0_8f32_310e, "0.2.0"),
    ("recast", 0xd68e_a434_8ce0_6e40, "0.2.0"),
    ("root", 0xcab0_b519_c8c0_6ec5, "0.2.0"),
    ("squeeze", 0x718d_bab2_f644_4d04, "0.2.0"),
    ("stroll", 0xc623_d169_bfd2_e07a, "0.2.0"),
    ("transitive", 0x82d4_66df_9a87_3502, "0.2.0"),
];

/// What a worker shows to join a coordinator of any release.
///
/// If this CPU computes what its own release should, that is the signature of 0.1.0, which every
/// coordinator admits. Otherwise it is the wrong result, which every coordinator refuses.
pub fn joining_signature(backend: Backend) -> u64 {
    vouch(signature(backend), THIS_BUILD)
}

fn vouch(computed: u64, expected: u64) -> u64 {
    match computed ^ expected {
        0 => FIRST_RELEASE,
        // Differs from it even where the wrong result happens to be the right one of 0.1.0.
        error => FIRST_RELEASE ^ error,
    }
}

/// Whether a worker that shows this signature computes correctly.
pub fn is_sound(signature: u64) -> bool {
    signature == FIRST_RELEASE || signature == THIS_BUILD
}

/// Which release can run a stored job again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Replay {
    /// This one, since the strategy is unchanged.
    Here,
    /// This earlier one.
    Release(&'static str),
    /// The job ran on a later release, or on a build that was never released.
    Unknown,
}

impl Replay {
    /// From the strategy and the signature that were recorded with a find.
    pub fn of(strategy: &str, signature: u64) -> Self {
        Self::among(RELEASED, strategy, signature)
    }

    fn among(released: &[(&str, u64, &'static str)], strategy: &str, signature: u64) -> Self {
        let Ok(strategy) = strategy.parse::<Strategy>() else { return Self::Unknown };
        let row = released.iter().find(|&&(name, own, release)| {
            let whole = signature == FIRST_RELEASE && release == "0.1.0";
            name == strategy.name() && (signature == own || whole)
        });
        match row {
            _ if signature == strategy.signature() => Self::Here,
            Some(&(_, own, _)) if own == strategy.signature() => Self::Here,
            Some(&(_, _, release)) => Self::Release(release),
            None => Self::Unknown,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_computes_this_builds_signature() {
        for backend in Backend::available() {
            let computed = signature(backend);
            assert!(computed == THIS_BUILD, "{} gives {computed:#018x}", backend.name());
            assert_eq!(joining_signature(backend), FIRST_RELEASE);
        }
    }

    #[test]
    fn a_wrong_result_is_not_vouched_for() {
        assert!(is_sound(vouch(5, 5)));
        assert!(!is_sound(vouch(6, 5)) && !is_sound(vouch(FIRST_RELEASE, 5)));
    }

    #[test]
    fn the_papers_strategies_are_frozen() {
        for strategy in ["direct", "shorten", "lengthen:idle=9", "random"] {
            assert_eq!(Replay::of(strategy, FIRST_RELEASE), Replay::Here);
        }
    }

    #[test]
    fn a_changed_strategy_names_the_release_that_replays_it() {
        let released = [("orbit", 1, "0.1.0"), ("orbit", 2, "0.1.1"), ("adapt", 3, "0.1.0")];
        let of = |strategy, signature| Replay::among(&released, strategy, signature);
        assert_eq!(of("orbit", FIRST_RELEASE), Replay::Release("0.1.0"));
        assert_eq!(of("orbit", 2), Replay::Release("0.1.1"));
        assert_eq!([of("orbit", 3), of("divine", 1)], [Replay::Unknown; 2]);
        for strategy in Strategy::all() {
            assert_eq!(of(strategy.name(), strategy.signature()), Replay::Here);
        }
    }
}
