//! Writing the `.svrp` format.

use std::fmt::{self, Write};

use super::error::one_line;
use crate::{DemandLaw, Fleet, Instance};

/// An instance that the `.svrp` format cannot hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "an .svrp file is written only for the paper's model, with a fixed fleet and normal demands whose variances equal their means"
)]
#[non_exhaustive]
pub struct NotSvrp;

/// The text of an `.svrp` file. Distances are written in full, and readers round them unless told not to.
pub fn write_svrp(instance: &Instance) -> Result<String, NotSvrp> {
    let usual = instance.customers().all(|v| instance.variance(v) == instance.mean(v));
    match (instance.fleet(), instance.law()) {
        (Fleet::Exactly(vehicles), DemandLaw::Normal) if usual && instance.beyond_the_paper().is_none() => {
            Ok(fmt::from_fn(|f| write(f, instance, vehicles)).to_string())
        }
        _ => Err(NotSvrp),
    }
}

fn write(out: &mut impl Write, instance: &Instance, vehicles: usize) -> fmt::Result {
    let size = instance.vertex_count();
    writeln!(out, "NAME : {}\nTYPE : SVRP\nDIMENSION : {size}", one_line(instance.name()))?;
    writeln!(out, "EDGE_WEIGHT_TYPE : MATRIX\nCAPACITY : {}\nN_VEHICLES : {vehicles}", instance.capacity())?;
    if let Some(points) = instance.coordinates() {
        writeln!(out, "NODE_COORD_SECTION")?;
        (1..).zip(points).try_for_each(|(id, [x, y])| writeln!(out, "{id} {x} {y}"))?;
    }
    writeln!(out, "DEMAND_SECTION")?;
    (0..size).try_for_each(|v| writeln!(out, "{} {}", v + 1, instance.mean(v)))?;
    writeln!(out, "DISTANCE_MATRIX")?;
    for u in 0..size {
        for (v, distance) in instance.distances_from(u).iter().enumerate() {
            write!(out, "{distance}{}", if v + 1 < size { ' ' } else { '\n' })?;
        }
    }
    writeln!(out, "DEPOT_SECTION\n1\n-1\nEOF")
}
