//! From a preset and filters to a study.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::cli::{Limits, Preset, Selection};
use crate::instances::{Class, Entry, Member, folder, lookalikes, network_sizes};
use crate::provenance::Build;
use crate::record::{FORMAT_VERSION, Protocol};
use crate::results::Group;
use crate::study::{Planned, Study};
use crate::variant::Variant;

/// What a preset chooses. An empty list allows everything.
struct Defaults {
    vertices: &'static [usize],
    vehicles: &'static [usize],
    per_class: usize,
    time_limit: f64,
}

impl Defaults {
    fn of(preset: Preset) -> Self {
        match preset {
            Preset::Quick => {
                Self { vertices: &[20, 30], vehicles: &[2, 4, 5, 7], per_class: 1, time_limit: 5.0 }
            }
            Preset::Standard => Self { vertices: &[], vehicles: &[], per_class: 1, time_limit: 45.0 },
            Preset::Large => Self { vertices: &[], vehicles: &[], per_class: 3, time_limit: 60.0 },
            Preset::Paper => Self { vertices: &[], vehicles: &[], per_class: usize::MAX, time_limit: 3600.0 },
        }
    }
}

pub fn plan(selection: &Selection, limits: &Limits, build: &Build, command: String) -> Result<Study> {
    let whole_set = match &selection.data {
        Some(data) => folder::read_all(data)?,
        None => lookalikes::all()?,
    };
    let networks = network_sizes(&whole_set);
    // Filters may name sizes that the 720 lack.
    let candidates = match selection.data {
        Some(_) => whole_set,
        None => lookalikes::grid(&selection.vertices, &selection.vehicles, &selection.fill)?,
    };

    let methods = if selection.method.is_empty() { Variant::value_variants() } else { &selection.method };
    let mut instances = BTreeMap::new();
    for Member { name, entry, .. } in choose(candidates, selection)? {
        let applies =
            |method: &Variant| *method != Variant::CornerExplicit || Group::Large.contains(entry.class);
        let methods: BTreeSet<_> = methods.iter().copied().filter(applies).collect();
        if !methods.is_empty() {
            instances.insert(name, Planned { entry, methods });
        }
    }
    ensure!(!instances.is_empty(), "corner-explicit runs only on instances with k of 5 or more");

    Ok(Study {
        version: FORMAT_VERSION,
        commands: vec![command],
        settings: Protocol {
            time_limit: limits.time_limit.unwrap_or(Defaults::of(selection.preset).time_limit),
            memory_limit_mb: limits.memory_limit,
            threads: limits.threads,
            seed: limits.seed,
            engine: limits.lp.unwrap_or_default().to_string(),
            steps: steps(limits, methods)?,
        },
        builds: vec![build.clone()],
        generated: selection.data.is_none(),
        networks,
        instances,
    })
}

fn steps(limits: &Limits, methods: &[Variant]) -> Result<BTreeMap<String, bool>> {
    let mut steps = BTreeMap::new();
    for (list, on) in [(&limits.with, true), (&limits.without, false)] {
        for step in list {
            let is_used = methods.iter().any(|method| step.switch(&mut method.settings()).is_some());
            ensure!(is_used, "none of these methods has the step {step}");
            ensure!(steps.insert(step.to_string(), on) != Some(!on), "{step} cannot be both on and off");
        }
    }
    Ok(steps)
}

fn choose(mut members: Vec<Member>, selection: &Selection) -> Result<Vec<Member>> {
    let allows = |list: &[usize], value| list.is_empty() || list.contains(&value);
    let listing = |value: fn(&Entry) -> usize| {
        members.iter().map(|member| value(&member.entry)).collect::<BTreeSet<_>>()
    };
    let (sizes, ks, fills) =
        (listing(|e| e.class.vertices), listing(|e| e.class.k), listing(|e| e.fill_percent));
    members.retain(|Member { entry, .. }| {
        allows(&selection.vertices, entry.class.vertices)
            && allows(&selection.vehicles, entry.class.k)
            && allows(&selection.fill, entry.fill_percent)
    });
    ensure!(
        !members.is_empty(),
        "no instance passes the filters; the set has vertices {sizes:?}, k {ks:?} and fills {fills:?} percent"
    );

    if !selection.instance.is_empty() {
        for name in &selection.instance {
            let is_known = members.iter().any(|member| member.name == *name);
            ensure!(is_known, "there is no instance {name}; names look like {}", members[0].name);
        }
        members.retain(|member| selection.instance.contains(&member.name));
        return Ok(members);
    }

    // A preset narrows only what the user has not, and never down to nothing.
    let preset = Defaults::of(selection.preset);
    let mut narrow = |given: &[usize], defaults: &[usize], value: fn(Class) -> usize| {
        let suits = |member: &Member| allows(defaults, value(member.entry.class));
        if given.is_empty() && members.iter().any(suits) {
            members.retain(suits);
        }
    };
    narrow(&selection.vertices, preset.vertices, |class| class.vertices);
    narrow(&selection.vehicles, preset.vehicles, |class| class.k);
    Ok(sample(members, selection.per_class.unwrap_or(preset.per_class)))
}

/// The first few of each class, in an order that no result has influenced: the instance that the
/// paper draws, then by replicate. Neighbouring classes start at different fills, so that even one
/// from each covers all fills.
fn sample(members: Vec<Member>, per_class: usize) -> Vec<Member> {
    let fills: BTreeSet<_> = members.iter().map(|member| member.entry.fill_percent).collect();
    let mut classes: BTreeMap<Class, Vec<Member>> = BTreeMap::new();
    for member in members {
        classes.entry(member.entry.class).or_default().push(member);
    }
    let chosen = classes.into_iter().flat_map(|(class, mut members)| {
        members.sort_by_key(|Member { entry, .. }| {
            let turn = fills.range(..entry.fill_percent).count() + class.k + class.vertices / 10;
            (entry.distance_from_showcase() != [0; 4], entry.replicate, turn % fills.len())
        });
        members.into_iter().take(per_class)
    });
    chosen.collect()
}

#[cfg(test)]
mod tests {
    use clap::Parser;

    use super::*;
    use crate::cli::Cli;

    fn planned(flags: &str) -> Result<Study> {
        let cli = Cli::try_parse_from(format!("study {flags}").split_whitespace())?;
        plan(
            &cli.selection,
            &cli.limits,
            &Build { checksum: String::new(), commit: String::new() },
            String::new(),
        )
    }

    #[test]
    fn the_quick_preset_cannot_take_five_minutes_even_on_one_core() {
        let study = planned("").unwrap();
        assert!(study.runs().len() as f64 * study.settings.time_limit < 300.0);
        assert!(study.instances.contains_key("lookalike_30_7_0.95_8"));
    }

    #[test]
    fn the_standard_preset_covers_every_class_and_fill() {
        let study = planned("--preset standard").unwrap();
        let entries = || study.instances.values().map(|planned| &planned.entry);
        assert_eq!(
            (entries().count(), entries().map(|entry| entry.class).collect::<BTreeSet<_>>().len()),
            (24, 24)
        );
        for fill in [85, 90, 95] {
            assert!(entries().filter(|entry| entry.fill_percent == fill).count() >= 7);
        }
        assert_eq!(study.runs().len(), 24 * 6 + 12);
    }

    #[test]
    fn the_large_preset_has_every_fill_of_every_class() {
        let study = planned("--preset large").unwrap();
        let kinds = study.instances.values().map(|planned| (planned.entry.class, planned.entry.fill_percent));
        assert_eq!((study.instances.len(), study.settings.time_limit), (72, 60.0));
        // The instance that the paper draws takes a place in its class, whatever its fill.
        assert!(kinds.collect::<BTreeSet<_>>().len() >= 71);
    }

    #[test]
    fn filters_override_a_preset_and_may_leave_the_papers_grid() {
        assert_eq!(planned("--preset paper --method auto").unwrap().runs().len(), 720);
        let study = planned("--vertices 12 -k 3 --fill 0.5 --per-class 2 --method corner,auto").unwrap();
        assert_eq!(
            study.instances.keys().collect::<Vec<_>>(),
            ["lookalike_12_3_0.50_0", "lookalike_12_3_0.50_1"]
        );
        assert_eq!(study.runs().len(), 4);
        assert!(planned("--instance nope").unwrap_err().to_string().starts_with("there is no instance nope"));
    }
}
