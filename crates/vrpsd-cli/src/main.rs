//! The `vrpsd` command.

fn main() {
    vrpsd_cli::main()
}
