//! The scenes on ours and on llvmpipe, turn and turn about.
//!
//! Only our side is ever held to an instruction set. llvmpipe works in 256-bit vectors on any
//! processor, and whatever LLVM gains from newer instructions is left to it.

use std::hint::black_box;
use std::io::{BufRead, BufReader};
use std::num::NonZeroUsize;
use std::process::Stdio;

use clap::Args;
use m3g::gles::SimdLevel;
use m3g_mesa::{Api, Difference, Driver, Mesa, Order, Tuning};
use serde::{Deserialize, Serialize};

use crate::case::{Case, Workload};
use crate::player::{Player, Side, take_turns};
use crate::{Result, child};

#[derive(Args)]
#[group(skip)]
pub struct Options {
    #[command(flatten)]
    workload: Workload,
    /// The thread counts, each for both sides
    #[arg(long, value_delimiter = ',', default_value = "1,2")]
    threads: Vec<NonZeroUsize>,
    /// Our instruction sets: scalar, sse4.2, avx2, avx512 or neon [default: the best, and avx2]
    #[arg(long, value_delimiter = ',', value_parser = parse_level)]
    simd: Vec<SimdLevel>,
}

pub fn parse_level(name: &str) -> std::result::Result<SimdLevel, String> {
    SimdLevel::available()
        .find(|level| level.to_string() == name)
        .ok_or_else(|| {
            let names: Vec<_> = SimdLevel::available()
                .map(|level| level.to_string())
                .collect();
            format!("this processor has {}", names.join(", "))
        })
}

impl Options {
    fn levels(&self) -> Vec<SimdLevel> {
        if !self.simd.is_empty() {
            return self.simd.clone();
        }
        let mut levels = vec![SimdLevel::best()];
        levels.extend(
            SimdLevel::available()
                .find(|&level| level == SimdLevel::Avx2 && level != SimdLevel::best()),
        );
        levels
    }
}

/// One scene on one thread count.
#[derive(Serialize, Deserialize)]
struct Row {
    scene: String,
    peer: String,
    off_percent: f64,
    peer_ms: f64,
    /// For each instruction set.
    ours_ms: Vec<f64>,
    /// Ours on one thread with the last instruction set, taking turns with the rest.
    alone_ms: f64,
    /// What of that no other thread can help with.
    serial_ms: f64,
    /// Just writing the frame's bytes, on one thread.
    floor_ms: f64,
}

pub fn print_json(options: &Options, threads: NonZeroUsize) -> Result<()> {
    let driver = Driver::load(Tuning::Speed {
        threads: threads.get(),
    })?;
    for case in options.workload.cases()? {
        let row = measure(&case, driver, threads, options)
            .map_err(|error| format!("{}: {error}", case.name))?;
        println!("{}", serde_json::to_string(&row)?);
    }
    Ok(())
}

fn measure(
    case: &Case,
    driver: &'static Driver,
    threads: NonZeroUsize,
    options: &Options,
) -> Result<Row> {
    let mut peer = Player::new(case, NonZeroUsize::MIN, SimdLevel::best())?;
    let players = options
        .levels()
        .into_iter()
        .map(|level| Player::new(case, threads, level));
    let mut players = players.collect::<Result<Vec<_>>>()?;

    // Mesa 22's ES does not clamp lit colours before texturing and fog, as its desktop OpenGL does.
    let (mut mesa, order, off_percent) =
        agreeing_peer(case, driver, Api::Es, &mut peer, &mut players)
            .or_else(|_| agreeing_peer(case, driver, Api::Desktop, &mut peer, &mut players))?;

    let description = mesa.description();
    let mut sides: Vec<Side<'_>> = vec![Box::new(|time| peer.draw(time, Some((&mut mesa, order))))];
    for player in &mut players {
        sides.push(Box::new(|time| player.draw(time, None)));
    }
    let mut alone = Player::new(
        case,
        NonZeroUsize::MIN,
        options.levels().pop().unwrap_or(SimdLevel::best()),
    )?;
    sides.push(Box::new(move |time| alone.draw(time, None)));
    let mut recorder = Player::new(case, NonZeroUsize::MIN, SimdLevel::best())?;
    sides.push(Box::new(move |time| {
        recorder.record(time)?.pass().discard_commands();
        Ok(())
    }));
    let mut bytes = vec![0; case.size.width as usize * case.size.height as usize * 4];
    sides.push(Box::new(move |time| {
        black_box(&mut bytes).fill(time as u8);
        Ok(())
    }));
    let [peer_ms, ref ours_ms @ .., alone_ms, serial_ms, floor_ms] =
        take_turns(&mut sides, options.workload.frames)?[..]
    else {
        return Err("nothing was timed".into());
    };
    Ok(Row {
        scene: case.name.clone(),
        peer: description,
        off_percent,
        peer_ms,
        ours_ms: ours_ms.to_vec(),
        alone_ms,
        serial_ms,
        floor_ms,
    })
}

/// A context that draws the same picture as each of ours, its order of draws, and the per cent of pixels off.
fn agreeing_peer(
    case: &Case,
    driver: &'static Driver,
    api: Api,
    peer: &mut Player,
    players: &mut [Player],
) -> Result<(Mesa, Order, f64)> {
    let mut mesa = Mesa::new(driver, api)?;
    let order = quicker_order(peer, &mut mesa)?;
    let ([moment], mut off_percent) = (case.moments, 0.0);
    peer.draw(moment.time, Some((&mut mesa, order)))?;
    for player in players {
        player.draw(moment.time, None)?;
        let difference = Difference::between(player.frame.pixels(), &mesa.pixels());
        if !difference.passes(moment.off_percent) {
            return Err(format!("the two pictures differ: {difference}").into());
        }
        off_percent = difference.off_percent.max(off_percent);
    }
    Ok((mesa, order, off_percent))
}

/// The peer draws each scene in whichever order it does better with.
fn quicker_order(peer: &mut Player, mesa: &mut Mesa) -> Result<Order> {
    const TRIAL_FRAMES: i32 = 7;
    let mut trial = |order| {
        take_turns(
            &mut [Box::new(|time| peer.draw(time, Some((&mut *mesa, order))))],
            TRIAL_FRAMES,
        )
    };
    Ok(if trial(Order::Recorded)?[0] < trial(Order::ByState)?[0] {
        Order::Recorded
    } else {
        Order::ByState
    })
}

pub fn print_tables(options: &Options) -> Result<()> {
    let tables = options
        .threads
        .iter()
        .map(|&threads| print_table(options, threads));
    let tables = tables.collect::<Result<Vec<_>>>()?;
    for (threads, rows) in options.threads.iter().zip(&tables) {
        if threads.get() > 1 {
            println!(
                "\nOurs on {threads} threads against 1\n{:<14}{:>10}{:>14}",
                "scene", "speed-up", "serial share"
            );
            for row in rows {
                let ours_ms = row.ours_ms[row.ours_ms.len() - 1];
                let serial_percent = 100.0 * row.serial_ms / row.alone_ms;
                println!(
                    "{:<14.14}{:>9.2}×{serial_percent:>13.0}%",
                    row.scene,
                    row.alone_ms / ours_ms
                );
            }
        }
    }
    println!(
        "\nMedians of {} frames. The peer is {}.",
        options.workload.frames, tables[0][0].peer
    );
    Ok(())
}

fn print_table(options: &Options, threads: NonZeroUsize) -> Result<Vec<Row>> {
    let levels = options.levels();
    let mut command = child("comparison")?;
    command
        .arg(format!("--only-threads={threads}"))
        .args(std::env::args_os().skip(1));
    let mut process = command.stdout(Stdio::piped()).spawn()?;

    print!(
        "\nThreads: {threads}\n{:<14}{:>12}{:>10}{:>13}",
        "scene", "pixels off", "floor ms", "llvmpipe ms"
    );
    levels
        .iter()
        .for_each(|level| print!("{level:>10} ms{:>9}", "ratio"));
    println!();
    let mut rows = Vec::new();
    for line in BufReader::new(process.stdout.take().ok_or("no pipe to the child")?).lines() {
        let row: Row = serde_json::from_str(&line?)?;
        print!(
            "{:<14.14}{:>11.2}%{:>10.3}{:>13.3}",
            row.scene, row.off_percent, row.floor_ms, row.peer_ms
        );
        row.ours_ms
            .iter()
            .for_each(|ms| print!("{ms:>13.3}{:>8.2}×", row.peer_ms / ms));
        println!();
        rows.push(row);
    }
    if !process.wait()?.success() {
        return Err("the measurement did not finish".into());
    }
    print!("{:<49}", "geometric mean");
    for level in 0..levels.len() {
        let logarithms: f64 = rows
            .iter()
            .map(|row| (row.peer_ms / row.ours_ms[level]).ln())
            .sum();
        print!("{:>21.2}×", (logarithms / rows.len() as f64).exp());
    }
    println!();
    Ok(rows)
}
