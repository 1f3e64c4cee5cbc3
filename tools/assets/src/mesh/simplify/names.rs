//! The names by which an artist marks levels of detail.

/// `Tree_LOD2` is level 2 of `Tree`, in capitals or not, and any other name is level 0 of itself.
/// The `.001` that Blender adds to a copy is left off.
pub(crate) fn split_level_name(name: &str) -> (&str, usize) {
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let stem = match name.rsplit_once('.') {
        Some((stem, copy)) if is_number(copy) => stem,
        _ => name,
    };
    let split = || {
        let (base, suffix) = stem.rsplit_once('_')?;
        let (mark, number) = suffix.split_at_checked(3)?;
        let level = number.parse().ok().filter(|_| is_number(number))?;
        mark.eq_ignore_ascii_case("lod").then_some((base, level))
    };
    split().unwrap_or((stem, 0))
}

#[cfg(test)]
mod tests {
    use super::split_level_name;

    #[test]
    fn only_a_whole_suffix_marks_a_level() {
        assert_eq!(split_level_name("Oak_Tree_LOD2"), ("Oak_Tree", 2));
        assert_eq!(split_level_name("tree_lod10.003"), ("tree", 10));
        assert_eq!(split_level_name("tree_LOD0"), ("tree", 0));
        assert_eq!(split_level_name("tree.001"), ("tree", 0));
        for name in ["tree_LOD", "tree_lodge", "tree_LOD+1", "LOD1", "a_éé1"] {
            assert_eq!(split_level_name(name), (name, 0));
        }
    }
}
