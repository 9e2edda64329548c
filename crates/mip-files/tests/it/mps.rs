use mip_files::{Column, Model, Row, save};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{INF, LP, MPS, assert_refusals, model, seeds};

#[test]
fn every_feature_is_read() {
    assert_eq!(Model::from_mps(MPS).unwrap(), model());
}

#[test]
fn what_cannot_be_kept_is_named() {
    assert_refusals(
        MPS,
        Model::from_mps,
        &[
            [" UP BND       x", " SC BND       x", "line 28: semi-continuous columns are not supported"],
            ["ENDATA", "SOS\nENDATA", "line 34: the section SOS"],
            ["ENDATA", "QMATRIX\nENDATA", "line 34: the section QMATRIX"],
            ["ENDATA", "INDICATORS\nENDATA", "line 34: the section INDICATORS"],
        ],
    );
}

#[test]
fn written_models_read_back_bit_for_bit() {
    for seed in seeds(300) {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let number =
            |rng: &mut ChaCha8Rng| rng.random_range(-1.0..1.0) * 10f64.powi(rng.random_range(-18..18));
        let sides = |rng: &mut ChaCha8Rng| {
            let [a, b] = [number(rng), number(rng)];
            *[(a, a), (a, a + b.abs()), (a, INF), (-INF, a), (-INF, INF), (0.0, INF), (0.0, b.abs())]
                .choose(rng)
                .unwrap()
        };
        let mut model = Model::default();
        (model.objective_name, model.maximise, model.constant) = ("z".into(), rng.random(), number(rng));
        for name in ["x", "RHS", "BND", "ENDATA", "a_rather_long_name", "é"] {
            let (lower, upper) = sides(rng);
            model.columns.push(Column::new(
                name,
                *[0.0, number(rng)].choose(rng).unwrap(),
                lower,
                upper,
                rng.random(),
            ));
        }
        for name in ["r", "RHS", "RNG", "MARKER", "another_long_name"] {
            let (lower, upper) = sides(rng);
            let terms =
                (0..6).filter_map(|column| Some((column, number(rng))).filter(|_| rng.random_bool(0.3)));
            model.rows.push(Row::new(name, lower, upper, terms.collect()));
        }
        assert_eq!(Model::from_mps(&model.to_mps()).unwrap(), model, "seed {seed}");
    }
}

#[test]
fn a_range_that_no_difference_gives_is_widened() {
    let mut model = model();
    for step in 0..100 {
        (model.rows[1].lower, model.rows[1].upper) = (-0.7, 0.9 + f64::from(step) * 1e-16);
        let read = Model::from_mps(&model.to_mps()).unwrap();
        assert!(
            read.rows[1].lower == -0.7 && (0.0..1e-15).contains(&(read.rows[1].upper - model.rows[1].upper))
        );
    }
}

#[test]
fn names_that_free_format_cannot_hold_are_changed() {
    let mut model = model();
    for (row, name) in model.rows.iter_mut().zip(["a b", "a_b", "$c", "", "profit"]) {
        row.name = name.into();
    }
    let read = Model::from_mps(&model.to_mps()).unwrap();
    assert!(read.rows.iter().map(|row| &row.name).eq(["a_b_1", "a_b", "_$c", "_", "profit"]));
    assert_eq!([model.unused_prefix("a"), model.unused_prefix("cut")], ["a__", "cut"]);
}

#[test]
fn files_are_told_by_their_contents() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [("a.lp.gz", LP), ("a.mps", LP), ("a", MPS), ("a.lp", MPS), ("a.MPS.GZ", MPS)] {
        let path = folder.path().join(name);
        save(&path, &format!("\u{feff}{}", text.replace('\n', "\r\n"))).unwrap();
        assert_eq!(Model::read(&path).unwrap(), model());
    }
    let path = folder.path().join("a.lp.gz");
    std::fs::write(&path, &std::fs::read(&path).unwrap()[..100]).unwrap();
    assert!(
        Model::read(&path)
            .unwrap_err()
            .to_string()
            .ends_with("a.lp.gz: the file is damaged or cut short: it is not valid gzip")
    );
}

#[test]
fn a_point_is_checked_and_written() {
    let (model, x) = (model(), [1.0, -0.0, 1e-20, 1.0, 0.0]);
    assert_eq!(model.violation(&x), None);
    assert_eq!(model.to_sol(&x), "=obj= 19\nx 1\ny 0\nz[a-1,2] 1e-20\nend 1\nbin 0\n");
    for (column, value, name, amount) in
        [(1, 1.0, "weight", 0.5), (0, 0.75, "x", 0.25), (2, f64::NAN, "z[a-1,2]", INF)]
    {
        let mut x = x;
        x[column] = value;
        assert_eq!(model.violation(&x).map(|worst| (worst.name, worst.amount)), Some((name, amount)));
    }
}
