//! The `machin-verify` command.

// The system allocator maps and unmaps every large number afresh, in small pages.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    machin_verify::__main()
}
