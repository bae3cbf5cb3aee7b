//! A folder to work in, and codes to put there.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use serde_json::Value;

pub const FANO: &str = "$EXEC cycle\n0001011\n";

pub struct Desk(tempfile::TempDir);

pub struct Printed {
    pub out: String,
    pub err: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// `line` is split at spaces. No variable of the caller's is passed on, and the atlas is left out.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cwc"));
        command
            .args(line.split(' '))
            .current_dir(self.0.path())
            .env_clear()
            .env("CWC_NO_ATLAS", "1");
        command
    }

    #[track_caller]
    pub fn run(&self, line: &str) -> Printed {
        ends(0, &mut self.command(line))
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.run(line).out).unwrap()
    }

    /// The verified size of every cell that has one, as "n,d,w,size".
    pub fn sizes(&self) -> Vec<String> {
        let start = |row: &str| row.split(',').take(4).collect::<Vec<_>>().join(",");
        self.run("bounds --format csv").out.lines().skip(1).map(start).collect()
    }
}

#[track_caller]
pub fn ends(status: i32, command: &mut Command) -> Printed {
    let output = command.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert_eq!(output.status.code(), Some(status), "{command:?}\n{out}{err}");
    Printed { out, err }
}

#[track_caller]
pub fn has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in\n{text}");
}

/// The words of weight `w` whose points XOR to 0, which are at distance 4, in ascending order.
pub fn hamming(n: u32, w: u32) -> impl Iterator<Item = u128> {
    let next = move |&word: &u128| {
        let raised = word + (word & word.wrapping_neg());
        Some(raised | (word ^ raised) >> 2 >> word.trailing_zeros()).filter(|next| next >> n == 0)
    };
    let sum = |mut word: u128| {
        let mut sum = 0;
        while word != 0 {
            (sum, word) = (sum ^ word.trailing_zeros(), word & (word - 1));
        }
        sum
    };
    std::iter::successors(Some((1 << w) - 1), next).filter(move |&word| sum(word) == 0)
}

pub fn bits(n: usize, words: impl Iterator<Item = u128>) -> String {
    words.map(|word| format!("{word:0n$b}\n")).collect()
}

/// Each coordinate five times over. That takes d = 4 to 20, where no figure is built in.
pub fn stretched(bits: &str) -> String {
    bits.replace('0', "00000").replace('1', "11111")
}
