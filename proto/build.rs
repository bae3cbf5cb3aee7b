//! Compiles the protos with protox, so that nobody needs protoc.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=cwc");
    let files = ["campaigns", "codes", "work"].map(|name| format!("cwc/v1/{name}.proto"));
    tonic_prost_build::configure()
        .build_transport(false)
        .compile_fds(protox::compile(files, ["."])?)?;
    Ok(())
}
