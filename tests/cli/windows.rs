//! What differs on Windows. packaging/test runs these on the Windows binary, under Wine.

use crate::support::Sandbox;

#[test]
#[ignore = "needs the Windows binary"]
fn wildcards_backslashes_and_devices() {
    let sandbox = Sandbox::new();
    sandbox.write("runs/a.txt", "3.14159\r\n");
    sandbox.write("runs/π.txt", "3.14158\r\n");
    sandbox.run(r"'runs\*.txt'").says(1, "1 passed, 1 failed");
    sandbox.run("digits 5 -o NUL").says(0, "wrote 5");
    sandbox.run(r"digits 5 -o 'runs\a.txt'").says(0, "digits of π");
    assert_eq!((sandbox.read("runs/a.txt"), sandbox.list("runs").len()), ("3.14159\n".into(), 2));
}

#[test]
#[ignore = "needs the Windows binary"]
fn programs_are_gated_and_their_descendants_ended() {
    let sandbox = Sandbox::new();
    sandbox.write("pi.bat", "@echo 3.1415\r\n");
    sandbox.run("gate --sizes 4 -- cmd /c pi.bat {n}").says(0, "passed");
    sandbox.run("gate --sizes 5 -- cmd /c pi.bat {n}").says(1, "wrong count");
    sandbox.write("beats.bat", "@echo off\r\n:again\r\necho beat>> beats.txt\r\ngoto again\r\n");
    sandbox.write("hangs.bat", "@cmd /c beats.bat\r\n");
    sandbox.run("gate --sizes 4 --timeout 3 -- cmd /c hangs.bat {n}").says(1, "timeout");
    let beats = sandbox.read("beats.txt").len();
    std::thread::sleep(std::time::Duration::from_secs(1));
    assert_eq!(sandbox.read("beats.txt").len(), beats);
}
