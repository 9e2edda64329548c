//! The report's sentences are plain text in which backticks mark code, as in Markdown.

pub fn html(text: &str) -> String {
    let escaped = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;");
    mark_code(&escaped, "<code>", "</code>")
}

pub fn latex(text: &str) -> String {
    let escape = |character| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        '<' | '>' | '|' => format!("${character}$"),
        '\\' => r"\textbackslash{}".to_owned(),
        '~' | '^' => format!("\\{character}{{}}"),
        _ => character.to_string(),
    };
    mark_code(&text.chars().map(escape).collect::<String>(), r"\texttt{", "}")
}

fn mark_code(text: &str, open: &str, close: &str) -> String {
    let pieces = text.split('`').enumerate();
    pieces
        .map(|(i, piece)| if i % 2 == 1 { format!("{open}{piece}{close}") } else { piece.to_owned() })
        .collect()
}
