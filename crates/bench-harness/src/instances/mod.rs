//! The instances of a study: where each comes from, and how it is recognised again.

pub mod folder;
pub mod lookalikes;

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use vrpsd_model::Instance;

use crate::files;

/// A cell of the paper's Table 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Class {
    pub vertices: usize,
    pub k: usize,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Source {
    Seed(u64),
    /// A file's name within the folder of `--data`.
    File(String),
}

/// The description of an instance, from which any process can load it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Entry {
    #[serde(flatten)]
    pub class: Class,
    pub fill_percent: usize,
    pub replicate: usize,
    #[serde(flatten)]
    pub source: Source,
    /// The fleet that is solved for, if fixed. It is above k where k vehicles cannot be packed.
    pub vehicles: Option<usize>,
    pub checksum: String,
}

/// A loaded instance.
pub struct Member {
    pub name: String,
    pub entry: Entry,
    pub instance: Instance,
}

impl Member {
    fn new(
        name: String,
        instance: Instance,
        (class, fill_percent, replicate): Label,
        source: Source,
    ) -> Self {
        let (vehicles, checksum) = (instance.fleet().fixed_size(), checksum(&instance));
        Self { name, entry: Entry { class, fill_percent, replicate, source, vehicles, checksum }, instance }
    }
}

/// An instance's class, fill in percent, and replicate.
type Label = (Class, usize, usize);

impl Entry {
    /// Loads the instance, and makes sure that it is the one that was planned.
    pub fn load(&self, data: Option<&Path>) -> Result<Instance> {
        let member = match &self.source {
            Source::Seed(seed) => lookalikes::draw(self.class, self.fill_percent, *seed)?,
            Source::File(name) => folder::read(&data.context("this study needs --data")?.join(name))?,
        };
        ensure!(
            member.entry.checksum == self.checksum,
            "{} has changed since the study was planned",
            member.name
        );
        Ok(member.instance)
    }

    pub fn has_extra_vehicle(&self) -> bool {
        self.vehicles.is_some_and(|vehicles| vehicles > self.class.k)
    }

    /// Zero for the instance that the paper draws, 30_7_0.95_1.00_8, and for its look-alike.
    pub fn distance_from_showcase(&self) -> [usize; 4] {
        let Class { vertices, k } = self.class;
        [k.abs_diff(7), vertices.abs_diff(30), self.fill_percent.abs_diff(95), self.replicate.abs_diff(8)]
    }
}

/// A checksum of the problem itself, whatever the layout of its file.
fn checksum(instance: &Instance) -> String {
    let mut numbers = vec![instance.capacity(), instance.fleet().fixed_size().unwrap_or(0) as f64];
    for v in instance.customers() {
        numbers.extend([instance.mean(v), instance.variance(v)]);
        numbers.extend(&instance.distances_from(v)[..v]);
    }
    let mut bytes = instance.law().to_string().into_bytes();
    bytes.extend(numbers.iter().flat_map(|number| number.to_le_bytes()));
    files::checksum(&bytes)
}

/// The mean size of the q-route networks of one class.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct NetworkSize {
    #[serde(flatten)]
    pub class: Class,
    pub instances: usize,
    pub nodes: f64,
    pub arcs: f64,
}

/// Table 1. An instance that has no such network is left out.
pub fn network_sizes(members: &[Member]) -> Vec<NetworkSize> {
    let mut totals: BTreeMap<Class, [usize; 3]> = BTreeMap::new();
    for member in members {
        if let Ok(size) = vrpsd_model::NetworkSize::of(&member.instance) {
            let [instances, nodes, arcs] = totals.entry(member.entry.class).or_default();
            *instances += 1;
            *nodes += size.nodes;
            *arcs += size.arcs;
        }
    }
    let means = totals.into_iter().map(|(class, [instances, nodes, arcs])| NetworkSize {
        class,
        instances,
        nodes: nodes as f64 / instances as f64,
        arcs: arcs as f64 / instances as f64,
    });
    means.collect()
}
