//! Permutation groups on the coordinates, given by generators.

/// Each generator lists the images of the points 0..n.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Group {
    generators: Vec<Vec<u8>>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("generator {} is not a permutation of {n} points", index + 1)]
pub struct GroupError {
    index: usize,
    n: u32,
}

impl Group {
    pub fn new(n: u32, generators: Vec<Vec<u8>>) -> Result<Self, GroupError> {
        for (index, images) in generators.iter().enumerate() {
            let mut sorted = images.clone();
            sorted.sort_unstable();
            if !sorted.into_iter().map(u32::from).eq(0..n) {
                return Err(GroupError { index, n });
            }
        }
        Ok(Self { generators })
    }

    pub fn generators(&self) -> &[Vec<u8>] {
        &self.generators
    }
}
