//! Which stop is the depot. The signs are having no demand, coming first, and being called so.

use super::Names;
use super::columns::words;
use crate::io::ReadError;
use crate::io::error::{listed, quoted, refuse};

/// What depots are called, in lower case and without spaces.
const WORDS: &str = "depot dépôt depots warehouse hub base dc hq headquarters yard garage plant factory origin start \
                     distributioncenter distributioncentre lager zentrallager entrepôt entrepot almacén almacen \
                     depósito deposito magazzino magazijn magazyn склад 仓库 倉庫";

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Called {
    Otherwise,
    /// Like `Central Depot`, but also `Home Depot`.
    InPart,
    Wholly,
}

fn called(name: &str) -> Called {
    let is_word = |text: &str| WORDS.split(' ').any(|known| known == text);
    let words = words(name);
    if is_word(&words.concat()) {
        Called::Wholly
    } else if words.iter().any(|word| is_word(word)) || words.windows(2).any(|pair| is_word(&pair.concat())) {
        Called::InPart
    } else {
        Called::Otherwise
    }
}

/// The stop that the user `chose`, or else the one on which the signs agree.
pub(super) fn find(
    names: &Names,
    has_demand: &[bool],
    chosen: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<usize, ReadError> {
    if let Some(name) = chosen {
        return match names.find(name) {
            None => refuse!(None, "no stop is called {} (--depot)", quoted(name)),
            Some(stop) if has_demand[stop] => {
                refuse!(names.lines[stop], "the depot {} must have no demand", quoted(name))
            }
            Some(stop) => Ok(stop),
        };
    }
    let called: Vec<Called> = names.list.iter().map(|name| called(name)).collect();
    let idle: Vec<usize> = (0..called.len()).filter(|&stop| !has_demand[stop]).collect();
    if idle.is_empty() {
        refuse!(names.lines[0], "there is no depot: every stop has a demand, and the depot must have none");
    }
    let named: Vec<usize> = idle.iter().copied().filter(|&stop| called[stop] > Called::Otherwise).collect();
    let depot = named.first().copied().unwrap_or(idle[0]);
    let supported = depot == 0 || called[depot] == Called::Wholly || named == idle;
    // `Depot` in the first row outweighs `Home Depot`, but not `Depot North`.
    let outweighed = |stop: usize| {
        (depot, called[0], called[stop]) == (0, Called::Wholly, Called::InPart)
            && !words(&names.list[stop]).starts_with(&words(&names.list[0]))
    };
    let is_rival = |&stop: &usize| match has_demand[stop] {
        true => called[stop] == Called::Wholly && called[depot] < Called::Wholly,
        false => stop != depot && called[stop] > Called::Otherwise && !outweighed(stop),
    };
    let rival = (0..called.len()).find(is_rival);
    let name = |stop: usize| names.list[stop].as_str();
    if !supported || rival.is_some() {
        let others = rival
            .into_iter()
            .chain(idle.iter().copied().filter(|&stop| stop != depot && Some(stop) != rival));
        let candidates = listed([depot].into_iter().chain(others).map(name)).unwrap_or_default();
        refuse!(
            names.lines[rival.unwrap_or(depot)],
            "name the one depot with --depot NAME; it might be {candidates}"
        );
    }
    if idle.len() > 1 {
        notes.push(format!(
            "several stops have no demand; the depot is {} unless --depot names another",
            quoted(name(depot))
        ));
    }
    Ok(depot)
}
