//! Recipes give back the words that they were made from.

mod common;

use common::{Rng, cell, random_code};
use cwc_codes::Code;
use cwc_codes::derive::{plans, recipe};
use rand::{RngExt, SeedableRng};

#[test]
fn every_kind_gives_back_its_code() {
    let (mut rng, mut differences) = (Rng::seed_from_u64(1), 0);
    for _ in 0..500 {
        let code = random_code(&mut rng);
        let root = (code.cell(), recipe::whole(&code));
        assert_eq!(recipe::follow(std::slice::from_ref(&root)), Some(code.to_bytes()));
        for plan in plans(&code) {
            let built = plan.build();
            assert_eq!(Code::new(plan.cell(), built.words().to_vec()).as_ref(), Ok(&built));
            let chain = [root.clone(), (plan.cell(), recipe::derived(&plan))];
            assert_eq!(recipe::follow(&chain), Some(built.to_bytes()));
        }
        let [base, other] = [(); 2].map(|()| {
            let words = code.words().iter().copied().filter(|_| rng.random_range(0..8) > 0);
            Code::new(code.cell(), words.collect()).unwrap()
        });
        if let Some(difference) = recipe::difference(&base, &other) {
            let chain = [recipe::plain(&base.to_bytes()), difference].map(|r| (code.cell(), r));
            assert_eq!(recipe::follow(&chain), Some(other.to_bytes()));
            differences += 1;
        }
    }
    assert!(differences > 100);
}

/// Databases hold these bytes.
#[test]
fn the_format_stands() {
    let words = vec![0b111, 0b1_1001, 0b10_1010, 0b11_0100, 0b1011 << 16];
    let code = Code::new(cell(20, 4, 3), words.clone()).unwrap();
    assert_eq!(recipe::whole(&code), [1, 5, 0, 7, 7, 4, 0xcf, 8]);
    let base = Code::new(code.cell(), words[1..].to_vec()).unwrap();
    assert_eq!(recipe::difference(&base, &code).unwrap(), [2, 0, 1, 0]);
    let derived: Vec<_> = plans(&code).iter().map(recipe::derived).collect();
    assert_eq!(derived, [[3, 0, 0], [3, 1, 20], [3, 2, 6], [3, 3, 5]]);
}

#[test]
fn damage_gives_other_words_or_none() {
    let (mut rng, mut refused) = (Rng::seed_from_u64(2), 0);
    for _ in 0..5000 {
        let code = random_code(&mut rng);
        let mut cut = recipe::whole(&code);
        cut.pop();
        assert_eq!(recipe::follow(&[(code.cell(), cut)]), None);
        let most = [3, 130, 255][rng.random_range(0..3)];
        let noise = (0..rng.random_range(0..60)).map(|_| rng.random_range(most / 2..=most));
        let noise: Vec<u8> = noise.collect();
        let noise = [&[rng.random_range(0..5), rng.random_range(0..3)], &noise[..]].concat();
        let chain = [recipe::whole(&code), noise].map(|recipe| (code.cell(), recipe));
        refused += usize::from(recipe::follow(&chain).is_none());
    }
    assert!((1000..5000).contains(&refused));
}
