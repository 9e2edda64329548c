//! Rewrites a model as free MPS: `cargo run --release -p mip-files --example convert model.lp.gz model.mps`.

use std::path::PathBuf;

fn main() -> Result<(), String> {
    let [from, to] = &std::env::args_os().skip(1).map(PathBuf::from).collect::<Vec<_>>()[..] else {
        return Err("expected the file to read and the file to write".into());
    };
    let model = mip_files::Model::read(from).map_err(|error| error.to_string())?;
    model.notes.iter().for_each(|note| eprintln!("note: {note}"));
    mip_files::save(to, &model.to_mps()).map_err(|error| error.to_string())
}
