//! What the coordinator's process and database have used. Linux only.

use std::process::Command;

use crate::home::{Home, Process};

fn proc(process: &Process, file: &str) -> String {
    std::fs::read_to_string(format!("/proc/{}/{file}", process.id().as_raw_nonzero())).unwrap()
}

pub fn peak_megabytes(process: &Process) -> u64 {
    let status = proc(process, "status");
    let kilobytes = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
    kilobytes.parse::<u64>().unwrap() / 1024
}

pub fn cpu_seconds(process: &Process) -> f64 {
    // User and system time, in hundredths of a second.
    let stat = proc(process, "stat");
    let times = stat.rsplit_once(')').unwrap().1.split_whitespace().skip(11).take(2);
    times.map(|time| time.parse::<f64>().unwrap()).sum::<f64>() / 100.0
}

/// Without the write-ahead log, which both databases recycle.
pub fn database_kilobytes(home: &Home, database: &str) -> u64 {
    if !database.contains("://") {
        return home.path(database).metadata().unwrap().len() / 1024;
    }
    let sql = "SELECT pg_database_size(current_database()) / 1024";
    let output = Command::new("psql").args([database, "-Atc", sql]).output().unwrap();
    String::from_utf8(output.stdout).unwrap().trim().parse().unwrap()
}
