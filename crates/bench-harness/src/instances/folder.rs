//! Instances from a folder of files.

use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use vrpsd_model::io::{ReadOptions, read_instance};
use vrpsd_model::{Fleet, Instance};

use super::{Class, Label, Member, Source};
use crate::files;

/// Jabali's files have no extension.
const EXTENSIONS: [&str; 3] = ["svrp", "vrp", ""];

/// Every instance file in the folder. One that cannot be read stops the study before it starts.
pub fn read_all(folder: &Path) -> Result<Vec<Member>> {
    let paths = files::list(folder)?.into_iter().filter(|path| path.is_file() && is_instance(path));
    let members = paths.map(|path| read(&path)).collect::<Result<Vec<_>>>()?;
    ensure!(
        !members.is_empty(),
        "{} holds no .svrp or .vrp files; subfolders are not searched",
        files::shown(folder)
    );
    let mut names = BTreeSet::new();
    for member in &members {
        ensure!(
            names.insert(&member.name),
            "{} holds two instances named {}",
            files::shown(folder),
            member.name
        );
    }
    Ok(members)
}

/// The dot in a name such as `40_4_0.80_1_0` is a decimal point.
fn extension(path: &Path) -> Option<&OsStr> {
    path.extension()
        .filter(|extension| !extension.to_string_lossy().starts_with(|first: char| first.is_ascii_digit()))
}

fn is_instance(path: &Path) -> bool {
    let extension = extension(path).unwrap_or_default();
    let is_notice = ["README", "LICENSE", "LICENCE", "COPYING"].iter().any(|name| path.ends_with(name));
    !is_notice && EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

pub fn read(path: &Path) -> Result<Member> {
    let text = |part: Option<&OsStr>| {
        part.and_then(|part| part.to_str())
            .map(str::to_owned)
            .with_context(|| format!("{path:?} needs a name in UTF-8"))
    };
    let stem = extension(path).map_or(path.file_name(), |_| path.file_stem());
    let (name, file) = (text(stem)?, text(path.file_name())?);
    let mut instance = read_instance(path, &ReadOptions::default())?.instance;
    let label = label(&name, &instance);
    // The paper gives its three instances that cannot be packed one more vehicle.
    if let Some(vehicles) = instance.fleet().fixed_size()
        && vrpsd_model::can_pack(&instance, vehicles) == Some(false)
    {
        instance = instance.with_fleet(Fleet::Exactly(vehicles + 1));
    }
    Ok(Member::new(name, instance, label, Source::File(file)))
}

/// From a name such as `30_7_0.95_1.00_8`, or else from the data.
fn label(name: &str, instance: &Instance) -> Label {
    let vertices = instance.vertex_count();
    let percent = |fill: f64| (100.0 * fill).round() as usize;
    let named = || {
        let parts: Vec<_> = name.split('_').skip_while(|part| part.parse::<usize>().is_err()).collect();
        let [size, k, fill, .., replicate] = parts[..] else { return None };
        let fill =
            fill.parse().ok().filter(|fill| (0.0..=1.0).contains(fill) && size.parse() == Ok(vertices))?;
        Some((Class { vertices, k: k.parse().ok()? }, percent(fill), replicate.parse().ok()?))
    };
    named().unwrap_or_else(|| {
        let load = instance.total_load();
        let k = instance.fleet().fixed_size().unwrap_or_else(|| instance.vehicles_needed(load));
        (Class { vertices, k }, percent(load / (k as f64 * instance.capacity())), 0)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_decimal_point_in_a_name_starts_no_extension() {
        let folder = tempfile::tempdir().unwrap();
        let text = vrpsd_model::io::write_svrp(&vrpsd_model::generate(6, 2, 0.8, 0).unwrap()).unwrap();
        for name in ["6_2_0.80_1_0", "6_2_0.80_1_1.svrp", "6_2_0.80_1_2.sol"] {
            std::fs::write(folder.path().join(name), &text).unwrap();
        }
        let names: Vec<_> = read_all(folder.path()).unwrap().into_iter().map(|member| member.name).collect();
        assert_eq!(names, ["6_2_0.80_1_0", "6_2_0.80_1_1"]);
    }

    #[test]
    fn a_label_comes_from_the_name_only_if_that_fits_the_data() {
        let instance = Instance::from_fn(|_, _| 1.0, vec![0.0, 6.0, 6.0, 3.0], 10.0).unwrap();
        let class = |k| Class { vertices: 4, k };
        assert_eq!(label("4_3_0.95_1.00_8", &instance), (class(3), 95, 8));
        assert_eq!(label("lookalike_4_3_0.90_2", &instance), (class(3), 90, 2));
        for name in ["A-n4-k3", "2024_3_0.5_1", "4_3_17_1"] {
            assert_eq!(label(name, &instance), (class(2), 75, 0), "{name}");
        }
    }
}
