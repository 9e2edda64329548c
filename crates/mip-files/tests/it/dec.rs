use std::path::PathBuf;

use mip_files::{Decomposition, Model};

use crate::{assert_refusals, model};

pub const DEC: &str = "Made by a script.\nPRESOLVED 0\nnblocks\n2\nBLOCK 1 \\ the last\nc2 weight\nBlockCons 0\nbin\nMASTERCONSS\nnone\n";

#[test]
fn blocks_are_read_and_written() {
    let read = Decomposition::parse(DEC, &model()).unwrap();
    assert_eq!(read, Decomposition::new(vec![vec![3], vec![2, 0]]));
    assert_eq!(
        read.to_dec(&model()),
        "PRESOLVED\n0\nNBLOCKS\n2\nBLOCK 1\nbin\nBLOCK 2\nc2\nweight\nMASTERCONSS\nc2_\nnone\n"
    );
}

#[test]
fn doubtful_readings_are_noted() {
    for (tail, note) in [
        ("PRESOLVED 1", "marked as presolved"),
        ("NBLOCKS 3 BLOCK 2", "only 2 of"),
        ("CONSDEFAULTMASTER 0", "(1 of them)"),
        ("INCOMPLETE 1", "(1 of them)"),
        ("BLOCKVARS 1 x LINKINGVAR y", "lists of variables"),
    ] {
        let read = Decomposition::parse(&format!("{DEC}{tail}"), &model()).unwrap();
        assert!(read.blocks.len() == 2 && read.notes.len() == 1 && read.notes[0].contains(note), "{read:?}");
    }
}

#[test]
fn faults_are_named() {
    assert_refusals(
        DEC,
        |text| Decomposition::parse(text, &model()),
        &[
            ["weight", "Weight", "line 6: the model has no row `Weight`"],
            ["none", "c2", "line 10: the row `c2` is listed twice, first at line 6"],
            [
                "none",
                "PRESOLVED 1 MASTERVARS t_x",
                "line 10: the model has no column `t_x`; the file is for a presolved",
            ],
            ["\n2\n", "\n1\n", "line 3: NBLOCKS is 1, but 2"],
            ["\n2\n", "\n2 bin\n", "line 4: expected BLOCK"],
            ["BLOCK 1", "BLOCK", "line 5: expected a block's number"],
            ["PRESOLVED 0", "PRESOLVED 2", "line 2: expected 0 or 1"],
            [DEC, "words", "line 1: there is no NBLOCKS"],
        ],
    );
}

#[test]
#[ignore = "needs CORNER_DATA"]
fn the_public_pairs_are_read() {
    let folder = PathBuf::from(std::env::var_os("CORNER_DATA").unwrap()).join("blocks");
    for (name, blocks) in [
        ("N1C1W4_M.lp.gz", 50),
        ("TEST0055.lp.gz", 20),
        ("gap4_2.lp.gz", 5),
        ("noswot.mps.gz", 5),
        ("p1650-2.lp.gz", 50),
    ] {
        let model = Model::read(&folder.join(name)).unwrap();
        let dec = Decomposition::read(&Decomposition::beside(&folder.join(name)).unwrap(), &model).unwrap();
        assert_eq!(dec.blocks.len(), blocks, "{name}");
        assert_eq!(Model::from_mps(&model.to_mps()).unwrap().rows, model.rows);
    }
}
