//! The guide's whole programs are doctests. Its excerpts from the game are held to their files here.

fn squeezed(code: &str) -> String {
    code.split_whitespace().collect()
}

#[test]
fn each_excerpt_is_in_the_file_that_it_names() {
    let blocks = include_str!("../../docs/guide.md").split("```rs").skip(1);
    let excerpts: Vec<_> = blocks
        .map(|block| block.split_once("```").unwrap().0.trim())
        .collect();
    assert!(excerpts.len() >= 10);
    for excerpt in excerpts {
        let (heading, code) = excerpt.split_once('\n').unwrap();
        let name = heading.trim().strip_prefix("// ").unwrap();
        let file = format!("{}/examples/game/{name}", env!("CARGO_MANIFEST_DIR"));
        let source = squeezed(&std::fs::read_to_string(file).unwrap());
        assert!(
            source.contains(&squeezed(code)),
            "{name} no longer has:\n{code}"
        );
    }
}
