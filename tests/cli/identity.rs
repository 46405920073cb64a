use crate::support::{Sandbox, snapshot};

const WRONG_SIGN: &str = "1288[577] + 1164[1393] + 624[12943] + 832[32807] + 176[1049433] + 304[23053977] + 304[683222322447137] + 304[550439606940346127492293]";
const LOST_DIGIT: &str =
    "732[239] + 128[1023] - 272[5832] + 48[113568] - 400[6826318] + 48[23481902] - 48[68925949733307]";

#[test]
fn formulas_on_the_command_line() {
    let commands = [
        "identity '16[5] - 4[239]' --explain".to_owned(),
        "identity '-atan(1/239) + 4*atan(1/5)' --json --explain".to_owned(),
        "identity '4[5] - [239]' --target pi".to_owned(),
        "identity '4[5] - [238]' --explain".to_owned(),
        format!("identity '{WRONG_SIGN}' '{LOST_DIGIT}'"),
        format!("identity '{LOST_DIGIT}' --json"),
        "identity '4*atan(1/5) - atan(1/239' 'atan(1/0)' missing.pi".to_owned(),
        "identity '4[0]' --json".to_owned(),
    ];
    snapshot!("identity_arguments", Sandbox::new().transcript(commands));
}

#[test]
fn formulas_in_files() {
    let sandbox = Sandbox::new();
    sandbox.write("list.txt", "# A comment\nMachin\t16[5] - 4[239]\t1706\nEuler: [2] + [3]\nbroken\t4[5] -- ?\n\nHutton 2[3] + [7] = pi/4\n[2] + [4]\n");
    sandbox.write(
        "arndt.txt",
        "+12[18] +8[57] -5[239]   == 1 * Pi/4\n      {5, 13}\n+12[18] +8[57] -5[239]   == 2 * Pi/4\n",
    );
    sandbox.write(
        "peria.tsv",
        "100\t1\t4atan(1/5) -1atan(1/239) \n200\t2\t2atan(1/2) 2atan(1/3) \n300\t4\t1atan(1/2) 1atan(1/3) \n",
    );
    sandbox.write("table.csv", "code,formula,notes\r\nA1,16[5] - 4[239],\"see [1], and\r\n[2]\"\r\n");
    sandbox.write("paper.tex", "\\begin{equation}\\label{eq_1}\n\\frac{\\pi}{4} = 4\\arctan\\frac{1}{5} \\\\\n - \\arctan\\frac{1}{239},\n\\end{equation}\n");
    sandbox.write("set/A.pi", "--\nname: Machin [1706]\n--\n16[5]\n-4[239]\n");
    sandbox.write("set/B.pi", "4[5]\n-1[239]\n");
    sandbox.write("set/C.pi", "--\n--\n4[2]\n4[3\n");
    sandbox.write("set/README", "Not a formula.");
    sandbox.write("comments.txt", "# nothing\n");
    let commands = [
        "list.txt",
        "arndt.txt peria.tsv table.csv paper.tex",
        "set",
        "- --json < list.txt",
        "comments.txt .",
    ];
    snapshot!("identity_files", sandbox.transcript(commands.map(|command| format!("identity {command}"))));
}

#[test]
fn figures_are_right_to_their_last_digit() {
    let sandbox = Sandbox::new();
    sandbox.run("identity '4[5]-[239]+atan(965/10^32)'").says(1, "by 9.6e-30");
    sandbox
        .run("identity '[1000000000001/1000000000000] + [2000000000001]'")
        .says(0, "measure 2302585092995.278\n");
}

#[test]
fn formulas_are_completed_solved_and_repaired() {
    let commands = [
        "identity --complete 'pi/4 = 22[28]' 'pi = 16[5]' '4[1]'",
        "identity --complete --integers 2 '8[10]' --json",
        "identity --complete 'pi/4 = 4[5]' --target pi",
        "beta2 4 --integers 9",
        "beta2 27 --integers 1",
        "identity --solve '[18] + [57] + [239]' '[2] + [3] + [5] + [7] + [8]' '[18] + [57] + [238]' 'pi/4 = [2] + [1/2]'",
        "identity --solve '[5] + [239]' --target pi --json",
        "identity 'pi = 4[5] - 16[239]' '12a(18) + 8a(57) - 5a(239)' '11[18] + 9[57] - 5[239]'",
        "identity '12[18] + 8[57]' --json",
        "identity 'Euler found that pi/4 = atan(1/2) + atan(1/3) in 1737.'",
    ];
    snapshot!("identity_generated", Sandbox::new().transcript(commands));
}

#[test]
fn what_is_generated_is_written_whole_and_reads_back() {
    let sandbox = Sandbox::new();
    sandbox.write("in.txt", "32[40]\npi = 16[5]\n");
    sandbox.run("identity --complete --integers 8 in.txt -o out.txt").says(0, "2 passed");
    sandbox.run("identity out.txt").says(0, "2 passed");
    sandbox.run("identity --complete in.txt -o in.txt").says(2, "in.txt");
    sandbox.run("identity --solve '[2] + [4]' -o out.txt").says(1, "no integer coefficients");
    sandbox.run("identity --complete '4[5]' missing.txt -o out.txt").says(2, "missing.txt");
    sandbox.run("identity --complete '4[5]' -o out.pi").says(2, "no list of formulas");
    sandbox.run("identity --complete '4[5]' -o -").says(2, "takes a file");
    sandbox.run("identity --solve '0[5] + [239]'").says(2, "coefficient 0");
    sandbox.run("beta2 6 --integers 8 -o k6.txt").says(0, "digits)…");
    assert!(
        sandbox.read("out.txt").starts_with(&sandbox.read("k6.txt")) && sandbox.read("k6.txt").len() > 1000
    );
}
