//! Sources as others may see them.

/// How published sources start. A DOI starts with `10.`.
const PUBLIC_STARTS: [&str; 6] = ["http://", "https://", "ftp://", "arxiv:", "doi:", "10."];
const PUBLIC_HOSTS: [&str; 4] = [".com", ".org", ".net", ".edu"];

/// Of a source that may be a file's path, only the file's name.
pub(super) fn without_folders(source: &str) -> &str {
    let lower = source.to_lowercase();
    let first = lower.split('/').next().unwrap_or_default();
    let public = PUBLIC_STARTS.iter().any(|start| lower.starts_with(start))
        || (!first.contains('\\') && PUBLIC_HOSTS.iter().any(|ending| first.ends_with(ending)));
    let name = source.rsplit(['/', '\\']).find(|part| !part.is_empty());
    if public { source } else { name.unwrap_or_default() }
}

#[test]
fn a_path_loses_its_folders_and_an_address_keeps_them() {
    for path in ["/home/ada/a7", "../x/a7", "codes/a7", r"C:\Users\Ada\a7", "file:///x/a7", "a7"] {
        assert_eq!(without_folders(path), "a7");
    }
    for address in ["https://a.nl/b", "arXiv:cs/0508107", "10.1007/s1", "github.com/a/b"] {
        assert_eq!(without_folders(address), address);
    }
}
