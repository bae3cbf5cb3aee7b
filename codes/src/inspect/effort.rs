//! Counted work, so that an answer does not depend on the clock or the machine.

/// The steps that are left.
pub(super) struct Effort(pub u64);

impl Effort {
    /// `None` once they run out.
    pub fn spend(&mut self, steps: usize) -> Option<()> {
        self.0 = self.0.checked_sub(steps as u64)?;
        Some(())
    }
}
