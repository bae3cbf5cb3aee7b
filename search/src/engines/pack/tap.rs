//! Copies lists as the packers get them, to compare those with other solvers.

use std::cell::RefCell;

use crate::algebra::symmetry::Symmetry;
use crate::base::space::Space;
use crate::engines::orbits::Orbit;

/// What a packer was given.
pub(crate) struct Given {
    pub space: Space,
    pub group: Symmetry,
    pub orbits: Vec<Orbit>,
    /// How many of the first orbits it started from.
    pub start: usize,
}

type Listener = Box<dyn FnMut(Given)>;

thread_local! {
    static LISTENER: RefCell<Option<Listener>> = const { RefCell::new(None) };
}

/// From now on, this thread's packers show their lists to `listener`.
pub(crate) fn listen(listener: Option<Listener>) {
    LISTENER.set(listener);
}

pub(super) fn show(space: Space, group: &Symmetry, orbits: &[Orbit], start: usize) {
    LISTENER.with_borrow_mut(|listener| {
        if let Some(listener) = listener {
            listener(Given { space, group: group.clone(), orbits: orbits.to_vec(), start });
        }
    });
}
