use crate::support::{Sandbox, snapshot};

#[test]
fn output() {
    let commands = [
        "digits 0",
        "digits 20",
        "digits 12 --base 16",
        "digits 12 --base 2",
        "digits 4 --json",
        "digits 1000 -o pi.txt",
        "digits 1e3 -o pi.txt --json",
    ];
    snapshot!("digits", Sandbox::new().transcript(commands));
}

#[test]
fn threads_do_not_change_the_digits() {
    let sandbox = Sandbox::new();
    for threads in [1, 2, 7] {
        let run = sandbox.run(&format!("digits 100000 -o pi.txt --threads {threads}"));
        run.says(0, "85a1390d22006a80ad783ef1d2abe233ad12d23470ac5d4500e4bc4f154cbcb9");
    }
}

#[test]
fn a_failed_run_leaves_the_old_file_and_nothing_else() {
    let sandbox = Sandbox::new();
    sandbox.write("pi.txt", "old");
    sandbox.run("digits 1e15 -o pi.txt").says(2, "memory");
    sandbox.run("digits 5 -o missing/pi.txt").says(2, "cannot write missing/pi.txt");
    // The limit on file size kills the process part of the way through writing.
    assert_ne!(sandbox.shell("ulimit -f 1; machin-verify digits 50000 -o pi.txt; exit $?").code, 0);
    assert_eq!(sandbox.read("pi.txt"), "old");
    assert!(!cfg!(target_os = "linux") || sandbox.list("") == ["pi.txt"]);
}

#[test]
fn links_and_pipes_are_written_through() {
    let sandbox = Sandbox::new();
    sandbox
        .shell("touch real && ln -s real link && machin-verify digits 2 -qo link && test -L link && cat real")
        .says(0, "3.14\n");
    sandbox
        .shell("mkfifo pipe; cat pipe & machin-verify digits 2 -qo pipe; wait; test -p pipe")
        .says(0, "3.14\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let run = Sandbox::new().shell("(machin-verify digits 200000 --method series; echo $? >&2) | head -c 4");
    assert_eq!((&*run.stdout, &*run.stderr), ("3.14", "0\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    Sandbox::new().run("digits 10 > /dev/full").says(2, "cannot write to standard output");
    Sandbox::new().run("beta2 3 > /dev/full").says(2, "cannot write to standard output");
}
