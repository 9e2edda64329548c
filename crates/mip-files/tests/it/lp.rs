use mip_files::Model;

use crate::{LP, assert_refusals, model};

#[test]
fn every_feature_is_read() {
    assert_eq!(Model::from_lp(LP).unwrap(), model());
}

#[test]
fn layout_does_not_matter() {
    let plain =
        Model::from_lp("min\n obj: x + 0 y\nst\n c1: x - 2 y >= 1\nbounds\n y <= 3\ngen\n x\nend").unwrap();
    for text in [
        "\\* PuLP *\\\nMINIMUM x+0y\nS.T. x-2y>1\nBOUND 0<=y<3\nINTEGERS x\nEND\n",
        "  Minimize\n  obj :\n+1 x\n+0 y\n\n  such  that\nc1:\n+1 x \\ a remark\n-2 y\n>=\n1\n  Bounds\n3 >= y\n  General x\n  End",
    ] {
        assert_eq!(Model::from_lp(text).unwrap(), plain);
    }
    assert_eq!(Model::from_lp("max\nobj:\nst\n1: x = 1\nend").unwrap().rows[0].name, "1");
}

#[test]
fn faults_and_what_cannot_be_kept_are_named() {
    assert_refusals(
        LP,
        Model::from_lp,
        &[
            ["Maximize", "max:", "line 2: expected `Minimize`"],
            ["+ 5", "+ [ x ^ 2 ] / 2", "line 3: quadratic terms"],
            ["2 x + 2 y", "2 x * y", "line 6: quadratic terms"],
            ["2 x + 2 y", "2 x 2 y", "line 6: expected a sign"],
            ["2 x + 2 y", "1e30 x", "line 6: a coefficient is too large"],
            ["<= 3", "<= 3 z", "line 6: expected a new line"],
            ["<= 3", "<= 3,5", "line 6: expected a new line"],
            ["<= 3", "<= z", "line 6: expected a number"],
            ["<= 3", "<= -inf", "line 6: no value"],
            ["weight:", "weight: bin = 1 ->", "line 6: indicator constraints"],
            ["<= 8.5", ">= 8.5", "line 7: the two relations"],
            ["<= 8.5", "<= -8.5", "line 7: the row's lower side"],
            ["none:", "weight:", "line 10: the row `weight` is declared twice"],
            ["Bounds", "Lazy Constraints", "line 12: lazy constraints are not"],
            ["Generals", "General Constraints", "line 17: general constraints are not"],
            ["FREE", "fre", "line 13: expected a sign"],
            ["End", " y\nEnd", "line 22: semi-continuous variables are not"],
            ["End", "SOS\n s: S1:: x:1 y:2\nEnd", "line 23: SOS constraints are not"],
            ["semi-continuous\nEnd", "", "line 20: the file ends without `End`"],
        ],
    );
}
