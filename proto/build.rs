//! Compiles the protos with protox, so that nobody needs protoc.

use std::path::Path;

use prost::Message;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=cwc");
    let files = ["campaigns", "codes", "fleet", "work"].map(|name| format!("cwc/v1/{name}.proto"));
    let descriptors = protox::compile(files, ["."])?;
    let path = Path::new(&std::env::var("OUT_DIR")?).join("descriptors.bin");
    std::fs::write(path, descriptors.encode_to_vec())?;
    tonic_prost_build::configure().build_transport(false).compile_fds(descriptors)?;
    Ok(())
}
