//! Tables of stops whose meaning takes judgement: the depot, the titles, the numbers and the history.

use std::fs;

use vrpsd_model::DemandLaw;
use vrpsd_model::io::{InstanceFile, ReadError, parse_instance};

use crate::with_capacity;

fn read(stops: &str, depot: Option<&str>, history: Option<&str>) -> Result<InstanceFile, ReadError> {
    let (folder, mut options) = (tempfile::tempdir().unwrap(), with_capacity(2000.0));
    options.depot = depot.map(str::to_owned);
    if let Some(history) = history {
        fs::write(options.history.insert(folder.path().join("history.csv")), history).unwrap();
    }
    parse_instance(stops.as_bytes(), "stops.csv", &options)
}

#[track_caller]
fn assert_notes(file: &InstanceFile, parts: &[&str]) {
    for part in parts {
        assert!(file.notes.iter().any(|note| note.contains(part)), "`{part}` is not in {:?}", file.notes);
    }
}

#[test]
fn the_depot_is_chosen_only_where_the_signs_agree() {
    let cases = [
        ("Mill=0 Bakery=4 Warehouse=0", Some("Warehouse")),
        ("Warehouse=0 Bakery=4 Home_Depot=0", Some("Warehouse")),
        ("Bakery=4 Central_Depot=0", Some("Central Depot")),
        ("Acme=0 Home_Depot=3", Some("Acme")),
        ("Acme=0 Mill=0 Bakery=4", Some("Acme")),
        ("Acme=0 Bakery=4 Home_Depot=0", None),
        ("Home_Depot=0 Bakery=4 Warehouse=0", None),
        ("Bakery=4 Acme=0 Home_Depot=0", None),
        ("Mill=0 Warehouse=90 Bakery=4", None),
        ("Depot=0 Depot_North=0 Bakery=4", None),
        ("Bakery=4 Mill=0", None),
    ];
    for (stops, expected) in cases {
        let rows = stops.split(' ').map(|stop| stop.replace('_', " ").replace('=', ",1,2,") + "\n");
        let text = "name,x,y,demand\n".to_owned() + &rows.collect::<String>();
        match read(&text, None, None) {
            Ok(file) => assert_eq!(file.instance.label(0), expected, "{stops}"),
            Err(error) => {
                assert!(expected.is_none() && error.cause().contains("--depot"), "{stops}: {error}")
            }
        }
    }
    let text = "name,x,y,demand\nAcme,0,0,0\nBakery,1,1,4\nHome Depot,2,2,0\n";
    assert_eq!(read(text, Some(" home depot"), None).unwrap().instance.label(0), Some("Home Depot"));
    assert!(read(text, Some("Bakery"), None).unwrap_err().cause().contains("no demand"));
    assert!(read(text, Some("Dairy"), None).unwrap_err().cause().contains("no stop is called"));
}

#[test]
fn titles_that_speak_of_angles_give_kilometres() {
    let titles = [
        "X (longitude),Y (latitude)",
        "y [lon],x [lat]",
        "x_lng,y_lat",
        "X (°),Y (°)",
        "GPS Long,GPS Lat",
        "Longitude (X),Latitude (Y)",
        "x (WGS84),y (WGS84)",
    ];
    for titles in titles {
        let file = read(&format!("name,{titles},demand\nDepot,10,60,0\nFarm,11,60,4\n"), None, None).unwrap();
        assert!((file.instance.distance(0, 1) - 55.597).abs() < 1e-3, "{titles}");
    }
    let planar = read("name,X (km),Y (km),long name,demand\nDepot,10,60,a,0\nFarm,11,60,b,4\n", None, None);
    assert_eq!(planar.unwrap().instance.distance(0, 1), 1.0);
}

#[test]
fn a_mark_that_may_group_thousands_is_never_read_in_silence() {
    for (delimiter, number) in [(";", "1,200"), ("\t", "1.200"), ("|", "1.200"), (",", "1.200")] {
        let text = "name x y demand\nDepot 0 0 0\nBakery 3 4 #\nSchool 1 1 900\n".replace(' ', delimiter);
        assert_notes(
            &read(&text.replace('#', number), None, None).unwrap(),
            &["on line 3 of the stops is ambiguous"],
        );
    }
}

const STOPS: &str = "name,x,y\nMill,1,1\nYard,0,0\nOld Inn,2,2\n";

#[test]
fn every_layout_of_a_history_gives_the_same_days() {
    let histories = [
        "day,stop,demand\n1,Mill,2\n1,Old Inn,4.5\n2,mill,3\n3,Old Inn,6\n3,Mill,7\n",
        "Orders, March\nCustomer;Order date;Qty (kg);Driver\nMill;2025-03-01 08:10;2;Al\nOld Inn;2025-3-1 09:00;4,5\n\
         Mill;2025-03-02T07:00;1\nMill;2025/03/02;2\nMill;2025-03-03;7\nOld Inn;2025-03-03;6\nTotal;;22,5\n",
        "week,day,id,name,quantity\n1,Mon,7,Mill,2\n1,Mon,8,Old Inn,4.5\n1,Tue,7,Mill,3\n2,Mon,7,Mill,7\n2,Mon,8,Old Inn,6\n",
        "date,Old Inn,Mill,Yard,Total\n1/3,4.5,2,0,6.5\n2/3,,3,0,3\n3/3,,,,\n4/3,6,7,0,13\nSum,10.5,12,0,22.5\n",
        "Mill\tOld Inn\n2\t4,5\n3\t-\n7\t6\n",
        "stop,Day 1,Day 2,Day 3,mean\nOld Inn,4.5,0,6,3.5\nMill,2,3,7,4\n",
        ",Mon,Tue,Mon\nMill,2,3,7\nOld Inn,4.5,,6\n",
    ];
    for history in histories {
        let instance =
            read(STOPS, None, Some(history)).unwrap_or_else(|error| panic!("{error}\n{history}")).instance;
        assert_eq!((instance.law(), instance.label(0)), (DemandLaw::Scenarios, Some("Yard")));
        assert_eq!([1, 2].map(|v| instance.scenarios(v)), [[2.0, 3.0, 7.0], [4.5, 0.0, 6.0]], "{history}");
        assert_eq!([1, 2].map(|v| instance.mean(v)), [4.0, 3.5]);
    }
    let numbered = "id,x,y\n0,0,0\n1,1,1\n2,2,2\n";
    for history in ["day,1,2\n1,2,1\n2,0,2\n3,1,1\n", "id,1,2,3\n1,2,0,1\n2,1,2,1\n"] {
        assert_eq!(read(numbered, None, Some(history)).unwrap().instance.scenarios(1), [2.0, 0.0, 1.0]);
    }
}

#[test]
fn what_a_history_lacks_is_explained() {
    let history = "day,Mill,Gone\n1,2,1\n2,NA,1\n3,,1\n4,7,1\n";
    let error = read(STOPS, None, Some(history)).unwrap_err();
    assert_eq!(
        error.to_string(),
        "stops.csv:4: the history does not have `Old Inn`; give it a `demand` here, or remove it"
    );

    let stops = "name,x,y,demand\nYard,0,0,\nMill,1,1,\nOld Inn,2,2,5\nSpa,3,3,\n";
    let history = "day,Mill,Spa,Gone\n1,2,1,1\n2,NA,1,1\n3,,1,1\n4,7,1,1\n5,,,\n6,?,?,\n";
    let file = read(stops, None, Some(history)).unwrap();
    assert_eq!([1, 2].map(|v| file.instance.scenarios(v)), [[2.0, 3.0, 0.0, 7.0], [5.0; 4]]);
    assert_notes(
        &file,
        &["history: 4", "left out: 2", "no demand: 1", "mean: 1", "ignored: `Gone`", "every day: `Old Inn`"],
    );
}
