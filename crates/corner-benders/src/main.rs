//! The `corner-benders` command.

fn main() {
    corner_benders::run()
}
