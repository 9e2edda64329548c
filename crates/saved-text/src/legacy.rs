//! Text that is not Unicode, whose code page can only be guessed.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::WINDOWS_1252;

/// The detector sees this many of the lines that are not ASCII, and this much of each.
const SAMPLE: (usize, usize) = (500, 2000);

/// Decodes bytes that are not UTF-8, and sets `doubt` unless they are plainly Western.
pub(crate) fn decode(bytes: &[u8], doubt: &mut Option<String>) -> String {
    // Windows-1252 for every byte that is not UTF-8, so that a line pasted from elsewhere spoils no other.
    let parts = bytes.utf8_chunks();
    let western: String = parts
        .flat_map(|part| [part.valid().into(), WINDOWS_1252.decode_without_bom_handling(part.invalid()).0])
        .collect();
    let stray: usize = bytes.utf8_chunks().map(|part| part.invalid().len()).sum();
    let mostly_utf8 = bytes.iter().filter(|byte| !byte.is_ascii()).count() > 3 * stray;

    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let lines = bytes.split(|&byte| byte == b'\n').filter(|line| !line.is_ascii()).take(SAMPLE.0);
    for cell in lines.flat_map(|line| line.split(|byte| b",;\t".contains(byte)).take(SAMPLE.1)) {
        detector.feed(cell, false);
        detector.feed(b" ", false);
    }
    let guess = detector.guess(None, Utf8Detection::Deny);
    let (guessed, damaged) = guess.decode_without_bom_handling(bytes);
    // The detector confuses the Latin code pages on a few names, so only another script overrules the Western one.
    let (text, name) = if !damaged && !mostly_utf8 && is_another_script(&guessed) {
        (guessed.into_owned(), guess.name())
    } else if guessed == western && !is_another_script(&western) {
        return western;
    } else {
        (western, WINDOWS_1252.name())
    };
    *doubt = Some(format!("is not UTF-8, and is read as {name}; if names look wrong, save it as UTF-8"));
    text
}

/// Accents stand among ASCII letters, while the letters of other scripts stand among each other.
fn is_another_script(text: &str) -> bool {
    let words =
        text.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic()).filter(|word| !word.is_ascii());
    let lean = |word: &str| match word.chars().filter(|c| !c.is_ascii()).count() {
        foreign if foreign > 1 && 4 * foreign >= 3 * word.chars().count() => foreign as isize,
        foreign => -(foreign as isize),
    };
    words.map(lean).sum::<isize>() > 0
}

#[cfg(test)]
mod tests {
    use encoding_rs::{BIG5, EUC_KR, GBK, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

    use crate::Text;

    fn saved(names: &str, encoding: &'static encoding_rs::Encoding) -> (String, Text) {
        let text: String = names.split(' ').map(|name| format!("{name},3,4.5,7\n")).collect();
        let decoded = Text::decode(&encoding.encode(&text).0).unwrap();
        (text, decoded)
    }

    #[test]
    fn other_scripts_are_read_with_a_note() {
        let samples = [
            (GBK, "仓库 面包店 学校"),
            (SHIFT_JIS, "倉庫 パン屋 ソフト学校"),
            (BIG5, "倉庫 麵包店 學校 台北車站"),
            (EUC_KR, "창고 빵집 학교 서울역"),
            (WINDOWS_1251, "Склад Пекарня Школа"),
        ];
        for (encoding, names) in samples {
            let (text, decoded) = saved(names, encoding);
            assert_eq!(decoded.content, text);
            assert!(decoded.doubt.unwrap().contains(encoding.name()));
        }
    }

    #[test]
    fn western_names_stay_western_and_nothing_is_garbled_in_silence() {
        for names in ["Café Müller", "Conceição São", "Crème Brûlée", "Åre Øst", "£ ½ °", "À É"]
        {
            let (text, decoded) = saved(names, WINDOWS_1252);
            assert_eq!(decoded.content, text);
        }
        assert_eq!(saved("Café Müller", WINDOWS_1252).1.doubt, None);
        for (encoding, names) in
            [(WINDOWS_1250, "Łódź Gdańsk Wrocław"), (GBK, "店"), (GBK, "北京"), (SHIFT_JIS, "東京")]
        {
            let (text, decoded) = saved(names, encoding);
            assert!(decoded.content == text || decoded.doubt.is_some(), "{names}");
        }
    }
}
