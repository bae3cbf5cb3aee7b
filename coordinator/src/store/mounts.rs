//! Tells whether a file is on a network file system, where SQLite's locks and log are unsafe.

use std::path::{Path, PathBuf};

const NETWORKED: [&str; 15] = [
    "9p",
    "afs",
    "beegfs",
    "ceph",
    "cifs",
    "gcsfuse",
    "glusterfs",
    "gpfs",
    "lustre",
    "nfs",
    "nfs4",
    "panfs",
    "smb3",
    "sshfs",
    "wekafs",
];

/// The type of the file system, if it is networked. Only Linux tells.
pub fn networked(file: &Path) -> Option<&'static str> {
    let mounts = std::fs::read("/proc/self/mounts").ok()?;
    kind(&String::from_utf8_lossy(&mounts), &file.canonicalize().ok()?)
}

fn kind(mounts: &str, file: &Path) -> Option<&'static str> {
    let mounts = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        Some((PathBuf::from(fields.next()?.replace("\\040", " ")), fields.next()?))
    });
    // Of two mounts at one place the later shows, and `max_by_key` takes the later.
    let holding = mounts.filter(|(place, _)| file.starts_with(place));
    let (_, kind) = holding.max_by_key(|(place, _)| place.components().count())?;
    NETWORKED.into_iter().find(|name| *name == kind.trim_start_matches("fuse."))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_decides() {
        let mounts = "/dev/sda1 / ext4 rw 0 0\n\
            auto /home autofs rw 0 0\n\
            server:/home /home nfs4 rw 0 0\n\
            /dev/sdb1 /home/fast xfs rw 0 0\n\
            me@far: /far\\040away fuse.sshfs rw 0 0\n";
        let kinds = ["/homely/a.db", "/home/me/a.db", "/home/fast/a.db", "/far away/a.db"]
            .map(|file| kind(mounts, Path::new(file)));
        assert_eq!(kinds, [None, Some("nfs4"), None, Some("sshfs")]);
    }
}
