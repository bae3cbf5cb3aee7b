//! Lists the files of `codes/`, so that the crate can include them all.

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=codes");
    let mut names = Vec::new();
    for entry in std::fs::read_dir("codes")? {
        names.push(entry?.file_name().to_string_lossy().into_owned());
    }
    names.sort();
    let file = |name: &String| {
        format!(
            "({name:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/codes/\", {name:?}))),\n"
        )
    };
    let list = format!("&[{}]", String::from_iter(names.iter().map(file)));
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("files.rs"), list)?)
}
