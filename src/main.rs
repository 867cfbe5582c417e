use std::process::ExitCode;

#[global_allocator]
static ALLOCATOR: jsvet::Allocator = jsvet::Allocator;

fn main() -> ExitCode {
    jsvet::run_command_line()
}
