//! Generated server location problems, after Ntaimo and Sen (2005).
//!
//! Servers are placed first. Then each client turns up or not, and one that does is assigned to one server. It
//! pays as much as it uses there, and a load beyond a server's capacity is penalised.

use std::fmt::Write;

use anyhow::{Result, bail};
use mip_files::{Column, Model, Row};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const PENALTY: f64 = 1000.0;
/// All servers together hold this many times the greatest load.
const ROOM: f64 = 1.7;

/// The core, time and stoch files. More scenarios with the same seed extend the same program.
pub fn generate(name: &str) -> Result<[String; 3]> {
    let numbers = name.strip_prefix("sslp-").unwrap_or_default().split('-').map(str::parse);
    let numbers: Vec<usize> = numbers.collect::<Result<_, _>>().unwrap_or_default();
    let [servers @ 1..=1000, clients @ 1..=1000, scenarios @ 1..=100_000, seed] = numbers[..] else {
        bail!("`{name}` is no model; expected sslp-SERVERS-CLIENTS-SCENARIOS-SEED");
    };
    let rng = &mut ChaCha8Rng::seed_from_u64(seed as u64);
    let core = core(servers, clients, rng).to_mps();
    let time = format!("TIME {name}\nPERIODS\n open0 servers FIRST\n excess0 load0 SECOND\nENDATA\n");
    let mut stoch = format!("STOCH {name}\nSCENARIOS DISCRETE\n");
    for scenario in 0..scenarios {
        writeln!(stoch, " SC day{scenario} ROOT {} SECOND", 1.0 / scenarios as f64)?;
        for client in 0..clients {
            writeln!(stoch, "    RHS client{client} {}", rng.random_range(0..=1))?;
        }
    }
    Ok([core, time, stoch + "ENDATA\n"])
}

fn core(servers: usize, clients: usize, rng: &mut ChaCha8Rng) -> Model {
    let mut model = Model::default();
    (model.name, model.objective_name) = ("sslp".into(), "cost".into());
    let binary = |name: String, cost: i32| Column::new(name, cost.into(), 0.0, 1.0, true);
    let excess = |server| Column::new(format!("excess{server}"), PENALTY, 0.0, f64::INFINITY, false);
    model
        .columns
        .extend((0..servers).map(|server| binary(format!("open{server}"), rng.random_range(40..=80))));
    model.columns.extend((0..servers).map(excess));
    for client in 0..clients {
        let assign = |server| binary(format!("assign{client}_{server}"), -rng.random_range(0..=25));
        model.columns.extend((0..servers).map(assign));
    }
    let assigned = |client: usize, server: usize| (2 + client) * servers + server;
    let cost = |client, server| model.columns[assigned(client, server)].cost;
    let most = |client| (0..servers).map(|server| -cost(client, server)).fold(0.0, f64::max);
    let capacity = (ROOM * (0..clients).map(most).sum::<f64>() / servers as f64).ceil();

    let ones = (0..servers).map(|server| (server, 1.0)).collect();
    model.rows.push(Row::new("servers", f64::NEG_INFINITY, servers as f64, ones));
    for server in 0..servers {
        let uses = (0..clients).map(|client| (assigned(client, server), cost(client, server)));
        let terms = [(server, capacity), (servers + server, 1.0)].into_iter().chain(uses).collect();
        model.rows.push(Row::new(format!("load{server}"), 0.0, f64::INFINITY, terms));
    }
    for client in 0..clients {
        let terms = (0..servers).map(|server| (assigned(client, server), 1.0)).collect();
        model.rows.push(Row::new(format!("client{client}"), 1.0, 1.0, terms));
    }
    model
}
