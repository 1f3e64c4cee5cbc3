//! The template stays small, and the tutorial shows its real code.

use std::fs;
use std::path::Path;

const TEMPLATE: &str = "../../tools/ndsgx/templates/adventure";

/// All the Rust files below a folder, one after another.
fn rust_in(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .map(|entry| rust_in(&entry.unwrap().path()))
            .collect(),
        Err(_) if path.extension() == Some("rs".as_ref()) => fs::read_to_string(path).unwrap(),
        Err(_) => String::new(),
    }
}

fn without_spaces(code: &str) -> String {
    code.split_whitespace().collect()
}

#[test]
fn the_game_is_at_most_500_lines_of_safe_code() {
    let source = rust_in(TEMPLATE.as_ref());
    let lines = source.lines().count();
    assert!((100..=500).contains(&lines), "{lines} lines");
    assert!(!source.contains("unsafe"));
}

#[test]
fn all_code_in_the_tutorial_is_compiled_somewhere() {
    let source = without_spaces(&(rust_in(TEMPLATE.as_ref()) + &rust_in("tutorial".as_ref())));
    let tutorial = fs::read_to_string("../../docs/tutorial.md").unwrap();
    let blocks: Vec<_> = tutorial.split("```rust").skip(1).collect();
    assert!(blocks.len() > 5);
    for block in blocks {
        let code = block.split("```").next().unwrap();
        assert!(source.contains(&without_spaces(code)), "{code}");
    }
}
