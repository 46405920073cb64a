//! The `machin-verify` command.

#[global_allocator]
static ALLOCATOR: machin_verify::__Allocator = machin_verify::__Allocator;

fn main() -> std::process::ExitCode {
    machin_verify::__main()
}
