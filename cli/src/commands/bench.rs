//! `cwc bench`

use std::io::{Write, stdout};
use std::num::NonZeroUsize;
use std::sync::Barrier;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow};
use cpu_time::ThreadTime;
use cwc_codes::{Cell, reference};
use cwc_search::{BENCH_CELLS, Backend, Bench};

use crate::console::exit::Exit;
use crate::flags::cell;
use crate::flags::options::{Kernel, threads};
use crate::flags::time::duration;

const SIGNATURE_STEPS: u64 = 20_000;
const WARM_UP: Duration = Duration::from_millis(300);
/// Steps between looks at the clock.
const BATCH: u64 = 2_000;

/// Measure tabu steps a second, from random words
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc bench
  cwc bench --cell 28,8,6,133 --backend portable --json")]
pub struct Args {
    /// A cell in any form, then the number of words, or else one more than the best published
    /// [default: nine standard ones]
    #[arg(long, value_name = "N,D,W[,SIZE]", num_args = 1.., action = clap::ArgAction::Set)]
    cell: Vec<String>,
    /// How long to count steps on each cell
    #[arg(long, default_value = "2s", value_parser = duration)]
    time: Duration,
    /// Run this many at once, and count their steps by the wall clock, not by CPU time
    #[arg(long, value_parser = threads)]
    threads: Option<NonZeroUsize>,
    /// The seed of the random words and moves
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print one JSON object a cell
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    kernel: Kernel,
}

struct Measure {
    signature: u64,
    steps_per_second: f64,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        let backend = self.kernel.backend();
        let workloads =
            if self.cell.is_empty() { BENCH_CELLS.to_vec() } else { vec![workload(&self.cell)?] };
        for (n, d, w, size) in workloads {
            let measure = self.measure(Cell::new(n, d, w)?.canonical(), size, backend)?;
            let (rate, name) = (measure.steps_per_second.round() as u64, backend.name());
            let signature = format!("{:016x}", measure.signature);
            if self.json {
                let object = serde_json::json!({
                    "n": n, "d": d, "w": w, "size": size,
                    "threads": self.threads.map_or(1, NonZeroUsize::get),
                    "backend": name, "steps_per_second": rate, "signature": signature,
                });
                writeln!(stdout(), "{object}")?;
            } else {
                let cell = format!("{n},{d},{w},{size}");
                writeln!(stdout(), "{cell:<14} {rate:>10} steps/s  {name}  signature {signature}")?;
            }
        }
        Ok(Exit::Done)
    }

    fn measure(&self, cell: Cell, size: usize, backend: Backend) -> Result<Measure> {
        let threads = self.threads.map_or(1, NonZeroUsize::get);
        let ready = Barrier::new(threads);
        let run = || Ok(self.count(Bench::new(cell, size, self.seed, backend)?, &ready));
        std::thread::scope(|scope| {
            let mut total = Measure { signature: 0, steps_per_second: 0.0 };
            for thread in (0..threads).map(|_| scope.spawn(run)).collect::<Vec<_>>() {
                let measure: Result<Measure> =
                    thread.join().map_err(|_| anyhow!("a thread failed"))?;
                let Measure { signature, steps_per_second } = measure?;
                total.signature = signature;
                total.steps_per_second += steps_per_second;
            }
            Ok(total)
        })
    }

    fn count(&self, mut bench: Bench, ready: &Barrier) -> Measure {
        let start = ThreadTime::now();
        bench.run(SIGNATURE_STEPS);
        let signature = bench.signature();
        while start.elapsed() < WARM_UP {
            bench.run(BATCH);
        }
        ready.wait();
        let (cpu, wall) = (ThreadTime::now(), Instant::now());
        let elapsed = || if self.threads.is_some() { wall.elapsed() } else { cpu.elapsed() };
        let mut steps = 0;
        while steps == 0 || elapsed() < self.time {
            bench.run(BATCH);
            steps += BATCH;
        }
        Measure { signature, steps_per_second: steps as f64 / elapsed().as_secs_f64() }
    }
}

fn workload(words: &[String]) -> Result<(u32, u32, u32, usize)> {
    if let [n, d, w, size] = cell::numbers(words)[..] {
        let text = words.join(" ");
        let before = text.trim_end().trim_end_matches(|c: char| c.is_ascii_digit());
        cell::parse(&[before.trim_end_matches([',', ' ']).to_owned()])?;
        return Ok((n, d, w, size as usize));
    }
    let cell = cell::parse(words)?;
    let figures = reference::built_in().into_iter().filter(|r| r.cell == cell.canonical());
    let published = figures.filter_map(|reference| reference.lower).max();
    let size = published.with_context(|| format!("give the number of words after {cell}"))?;
    Ok((cell.n(), cell.d(), cell.w(), size as usize + 1))
}
