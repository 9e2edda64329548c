//! Good files, however they are written.

use std::fs;

use vrpsd_model::io::{
    Format, InstanceFile, ReadOptions, Rounding, parse_instance, parse_solution, read_instance,
    write_solution, write_svrp,
};
use vrpsd_model::testing::brute_force;
use vrpsd_model::{DemandLaw, Fleet, Instance, generate};

use crate::{data, with_capacity};

fn text(name: &str) -> String {
    fs::read_to_string(data(&format!("good/{name}"))).unwrap()
}

fn parse(text: &str, options: &ReadOptions) -> InstanceFile {
    parse_instance(text.as_bytes(), "sample", options).unwrap_or_else(|error| panic!("{error}\n{text}"))
}

/// All that decides the cost of a solution.
fn numbers(instance: &Instance) -> (Vec<f64>, DemandLaw, Fleet) {
    let vertex = |v| [&[instance.mean(v), instance.variance(v)], instance.distances_from(v)].concat();
    let values = (0..instance.vertex_count()).flat_map(vertex).chain([instance.capacity()]);
    (values.collect(), instance.law(), instance.fleet())
}

#[test]
fn each_kind_has_its_conventions() {
    let summary = |name, options: &ReadOptions| {
        let InstanceFile { instance, format, .. } = parse(&text(name), options);
        (
            format,
            instance.law(),
            instance.fleet(),
            [instance.capacity(), instance.mean(2), instance.variance(2), instance.distance(0, 2)],
        )
    };
    let (usual, two) = (ReadOptions::default(), Fleet::Exactly(2));
    assert_eq!(
        summary("small.vrp", &usual),
        (Format::Vrplib, DemandLaw::Poisson, Fleet::Free, [9.0, 5.0, 5.0, 3.0])
    );
    assert_eq!(summary("small.svrp", &usual), (Format::Svrp, DemandLaw::Normal, two, [9.0, 5.0, 5.0, 3.0]));
    assert_eq!(
        summary("small.jabali", &usual),
        (Format::Jabali, DemandLaw::Normal, two, [9.0, 5.0, 2.25, 2.5])
    );
    assert_eq!(
        summary("small.csv", &with_capacity(9.0)),
        (Format::Csv, DemandLaw::Normal, Fleet::Free, [9.0, 5.0, 2.25, 2.5])
    );

    let mut options = ReadOptions::default();
    (options.law, options.fleet, options.rounding) =
        (Some(DemandLaw::Fixed), Some(two), Some(Rounding::None));
    assert_eq!(
        summary("small.vrp", &options),
        (Format::Vrplib, DemandLaw::Fixed, two, [95.0, 50.0, 0.0, 2.5])
    );
    assert_eq!(parse(&text("small.vrp"), &usual).demand_divisor, 10.0);
}

#[test]
fn each_metric_has_its_formula() {
    // The points of the last two are the first of TSPLIB's att48 and burma14.
    let cases = [
        ("EUC_2D", "0 0", "1 1", 1.0),
        ("EXACT_2D", "0 0", "1 1", 2f64.sqrt()),
        ("CEIL_2D", "0 0", "1 1", 2.0),
        ("FLOOR_2D", "0 0", "2 2", 2.0),
        ("MAN_2D", "0 0", "3 -4", 7.0),
        ("MAX_2D", "0 0", "3 -4", 4.0),
        ("ATT", "6734 1453", "2233 10", 1495.0),
        ("GEO", "16.47 96.10", "16.47 94.44", 153.0),
    ];
    for (metric, depot, customer, distance) in cases {
        let text = format!(
            "DIMENSION 2\nCAPACITY 5\nEDGE_WEIGHT_TYPE {metric}\nNODE_COORD_SECTION\n1 {depot}\n2 {customer}\n\
             DEMAND_SECTION\n1 0\n2 1\nEOF"
        );
        assert_eq!(parse(&text, &ReadOptions::default()).instance.distance(0, 1), distance, "{metric}");
    }
}

#[test]
fn one_way_roads_limits_and_scenarios_are_read() {
    let mut options = ReadOptions::default();
    options.law = Some(DemandLaw::Scenarios);
    let instance = parse(&text("roads.vrp"), &options).instance;
    assert_eq!((instance.route_length(&[1, 2]), instance.route_length(&[2, 1])), (10.0, 24.0));
    assert_eq!((instance.max_length(), instance.scenarios(2)), (Some(14.0), &[4.0, 6.0][..]));
    assert_eq!(brute_force(&instance).unwrap().objective(), 6.0 + 10.0 / 2.0);
    options.max_length = Some(f64::INFINITY);
    assert_eq!(parse(&text("roads.vrp"), &options).instance.max_length(), None);
}

#[test]
fn files_as_people_save_them_read_like_clean_ones() {
    for name in ["small.vrp", "small.svrp", "small.jabali", "small.csv"] {
        let (clean, options) = (text(name), with_capacity(95.0));
        let expected = numbers(&parse(&clean, &options).instance);
        let utf16: Vec<u8> = format!("\u{feff}{clean}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        let latin1: Vec<u8> = clean.chars().map(|c| c as u8).collect();
        let retyped = [
            format!("\u{feff}{clean}"),
            clean.replace('\n', "\r\n"),
            clean.replace('\n', "\r"),
            clean.replace('\n', " \n\n  "),
            clean.replace(' ', "\t"),
            clean.replace(" : ", ":"),
            clean.replace("EOF", "").trim_end().to_owned(),
            clean.to_lowercase(),
            clean.to_uppercase(),
            format!("# A remark\n{clean}"),
        ];
        for bytes in retyped.map(String::into_bytes).into_iter().chain([utf16, latin1]) {
            let file = parse_instance(&bytes, name, &options).unwrap();
            assert_eq!(numbers(&file.instance), expected, "{}", String::from_utf8_lossy(&bytes));
        }
    }
}

#[test]
fn every_matrix_layout_gives_the_same_distances() {
    let layouts = [
        ("FULL_MATRIX", "0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
    ];
    for (layout, matrix) in layouts {
        // The sections come before the keywords that explain them, and the depot is the third node.
        let text = format!(
            "DEPOT_SECTION\n3\n-1\nEDGE_WEIGHT_SECTION\n{matrix}\nDEMAND_SECTION\n4 9\n1 7\n2 8\n3 0\nCAPACITY 20\n\
             EDGE_WEIGHT_FORMAT: {layout}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\n"
        );
        let instance = parse(&text, &ReadOptions::default()).instance;
        let rows = [[0.0, 2.0, 4.0, 6.0], [2.0, 0.0, 1.0, 3.0], [4.0, 1.0, 0.0, 5.0]];
        assert!((0..3).all(|v| instance.distances_from(v) == rows[v]), "{layout}");
        assert_eq!([1, 2, 3].map(|v| instance.mean(v)), [7.0, 8.0, 9.0]);
        assert_eq!(instance.label(1), Some("node 1"));
    }
}

#[test]
fn spreadsheets_of_every_locale_agree() {
    let options = with_capacity(9.0);
    let expected = parse(&text("small.csv"), &options).instance;
    assert_eq!(expected.label(2), Some("Café Müller"));
    let sheets = [
        "Deliveries, week 3;;;;\n;;;;\nName;X (km);Y (km);Mean demand;Std. dev.\nDepot;0;0;;\nBakery;3;4;4;1\n\
         Café Müller;1,5;-2;5,0;1,5\nSchool;-7;1;3;0,5\n;;;;\n",
        "sep=;\nsd;demand;y;x;stop;phone\n1;4;4;3;Bakery;555\n0;0;0;0;Depot;\n1.5;5;-2;1.5;Café Müller\n.5;3;1;-7;School",
        "Name: week 3\nid\tcustomer\tx\ty\tdemand\tvariance\n1\tDepot\t0\t0\t0\t0\n2\tBakery\t3\t4\t4\t1\n\
         3\t\"Café\nMüller\"\t1,5\t-2\t5\t2,25\n4\tSchool\t-7\t1\t3\t0,25\n",
    ];
    for sheet in sheets {
        assert_eq!(parse(sheet, &options).instance, expected);
    }
}

#[test]
fn latitudes_and_longitudes_give_kilometres() {
    let sheet = "name,lat,lon,demand\nDepot,0,179.5,0\nEast,0,-179.5,1\nPole,90,0,1\n";
    let instance = parse(sheet, &with_capacity(9.0)).instance;
    assert!((instance.distance(0, 1) - 111.195).abs() < 1e-3);
    assert!((instance.distance(0, 2) - 10_007.557).abs() < 1e-3);
    assert_eq!(instance.coordinates().unwrap()[1], [1.0, 0.0]);
}

#[test]
fn a_separate_matrix_is_matched_by_name_or_by_order() {
    let folder = tempfile::tempdir().unwrap();
    let mut options = with_capacity(9.0);
    let path = options.distances.insert(folder.path().join("matrix.csv")).clone();
    let matrices = [
        "0,1.5,2\n1.5,0,3\n2,3,0\n",
        "0  1.5  2\n 1.5 0 3\n2 3 0",
        "Road distances;;\n0;1,5;2\n1,5;0;3\n2;3;0\n",
        ",Old Mill,depot,A\nA,3,1.5,\nDepot,2,,1.5\nOld Mill,,2,3\n",
        "from/to\tDepot\tA\tOld Mill\nDepot\t0\t1,5\t2\nA\t1,5\t0\t3\nOld Mill\t2\t3\t\n",
        "A,Depot,Old Mill\n0,1.5,3\n1.5,0,2\n3,2,0\n",
        "Old Mill,2,3,0\nDepot,0,1.5,2\nA,1.5,0,3\n",
        "Old Mill,0,2,3\nDepot,2,0,1.5\nA,3,1.5,0\n",
        "A,Depot,Old Mill\nDepot,1.5,0,2\nA,0,1.5,3\nOld Mill,3,2,0\n",
        ",Depot,A,Old Mill,Remarks\nDepot,0,1.5,2,gate 2\nA,1.5,0,3,\nOld Mill,2,3,0,17\n",
        "No.,From,Depot,Note,A,Old Mill\n1,A,1.5,shut,0,3\n2,Depot,0,,1.5,2\n3,Old Mill,2,,3,0\n",
        "Depot,A,Old Mill,From\n1.5,0,3,A\n0,1.5,2,Depot\n2,3,0,Old Mill\n",
        "Depot,A,Old Mill,Remarks\n0,1.5,2,A\n1.5,0,3,\n2,3,0,steep\n",
        "1.5;0;3;A;by the gate\n0;1.5;2;Depot\n2;3;0;Old Mill\n",
        "0,1.5,2,gate 2\n1.5,0,3\n2,3,0,closed at noon\n",
    ];
    for matrix in matrices {
        fs::write(&path, matrix).unwrap();
        let instance = parse("name,demand\nDepot,0\nA,1\nOld Mill,2\n", &options).instance;
        assert_eq!(
            [instance.distance(0, 1), instance.distance(0, 2), instance.distance(1, 2)],
            [1.5, 2.0, 3.0],
            "{matrix}"
        );
    }
}

#[test]
fn what_is_written_reads_back() {
    let instance = generate(9, 2, 0.9, 5).unwrap();
    assert_eq!(parse(&write_svrp(&instance).unwrap(), &ReadOptions::default()).instance, instance);
    assert!(write_svrp(&instance.clone().with_law(DemandLaw::Poisson)).is_err());
    let solution = brute_force(&instance).unwrap();
    let file = parse_solution(write_solution(&solution).as_bytes(), "out.sol").unwrap();
    assert_eq!((&file.routes[..], file.cost), (solution.routes(), Some(solution.objective())));
}

#[test]
fn solutions_of_other_programs_are_read() {
    let file = parse_solution(
        b"Name: x\r\nroute 1 : 0 2 1 0\r\nRoute #2:\r\nROUTE #3:\t3\r\nCost: 27.5\r\nTime 3",
        "a.sol",
    )
    .unwrap();
    assert_eq!((file.routes, file.cost), (vec![vec![2, 1], vec![3]], Some(27.5)));
}

#[test]
fn the_generator_never_changes_its_draws() {
    let stored = read_instance(data("good/generated.svrp"), &ReadOptions::default()).unwrap();
    assert_eq!(generate(6, 2, 0.9, 1).unwrap(), stored.instance);
}

#[test]
fn thousands_of_stops_are_read() {
    let rows = |count: usize| (1..count).map(|i| format!("s{i},{i},0,1\n")).collect::<String>();
    let sheet = |count| format!("name,x,y,demand\ndepot,0,0,0\n{}", rows(count));
    assert_eq!(parse(&sheet(2500), &with_capacity(9.0)).instance.distance(2499, 1), 2498.0);
    let error = parse_instance(sheet(5001).as_bytes(), "big.csv", &with_capacity(9.0)).unwrap_err();
    assert_eq!(error.to_string(), "big.csv:5002: there are more stops than the limit of 5000");
}
