//! A file that holds a permutation group: as GAP or Sage prints it, or in Brouwer's form.

use super::rows::{Row, tokens};
use super::{ReadError, generators};
use crate::{Cell, Group, text};

/// Reads generators on `n` points. Those that the file does not name stay fixed.
///
/// Points count from 1, unless the file is in Brouwer's form or names the point 0.
pub fn read_group(bytes: &[u8], n: u32) -> Result<Group, ReadError> {
    Cell::new(n, 2, 0).map_err(ReadError::unreadable)?;
    let text = text::decode(bytes).map_err(ReadError::unreadable)?;
    // GAP breaks long lines with a backslash, and Brouwer's words follow a line of two dots.
    let lines = (1..)
        .zip(text.lines())
        .map(|(line, text)| (line, text.split('#').next().unwrap_or_default().trim()));
    let lines: Vec<_> =
        lines.filter(|(_, text)| !text.is_empty()).take_while(|&(_, text)| text != "..").collect();
    let (directives, lines): (Vec<_>, Vec<_>) =
        lines.into_iter().partition(|(_, text)| text.starts_with('$'));
    let cycle = directives.iter().find_map(|&(line, text)| {
        Some((line, text.strip_prefix("$EXEC")?.trim().strip_prefix("cycle")?))
    });
    let images = match cycle {
        Some((line, sizes)) => vec![
            generators::rotation(tokens(sizes), n).map_err(|cause| ReadError::at(line, cause))?,
        ],
        None => {
            let written = permutations(&lines)?;
            let names_zero =
                written.iter().flat_map(|(_, text)| numbers(text)).any(|number| number == "0");
            let rows: Vec<Row<'_>> =
                written.iter().map(|(line, text)| Row { line: *line, text }).collect();
            generators::read(&rows, n, u8::from(directives.is_empty() && !names_zero))?
        }
    };
    if images.is_empty() {
        return Err(ReadError::unreadable("the file has no permutation, such as (1,2,3)(4,5)"));
    }
    Group::new(n, images).map_err(ReadError::unreadable)
}

fn numbers(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_ascii_digit()).filter(|digits| !digits.is_empty())
}

/// Each permutation with its line: one a line, or the members of a list that may span lines.
fn permutations(lines: &[(usize, &str)]) -> Result<Vec<(usize, String)>, ReadError> {
    let opens_list =
        |text: &str| text.contains("Group") || text.contains('[') || text.contains("),");
    let is_whole =
        |text: &str| text.matches('[').count() == 1 && text.ends_with(']') && !text.contains('(');
    if lines.iter().all(|(_, text)| !opens_list(text) || is_whole(text)) {
        return Ok(lines
            .iter()
            .map(|&(line, text)| (line, text.trim_matches(['[', ']']).to_owned()))
            .collect());
    }
    // The line of each number, so that a permutation can be traced to where it starts.
    let (mut whole, mut places) = (String::new(), Vec::new());
    for &(line, text) in lines {
        let text = if whole.is_empty() { text.rsplit('=').next().unwrap_or(text) } else { text };
        whole.push_str(text.strip_suffix('\\').unwrap_or(&format!("{text} ")));
        places.extend(numbers(text).map(|_| line));
    }
    let (mut listed, mut all, mut passed) = (Vec::new(), numbers(&whole), 0);
    let line = |passed: usize| places.get(passed).or(places.last()).copied().unwrap_or(1);
    let stray = |passed| ReadError::at(line(passed), "a number here is in no permutation");
    for permutation in generators::split(&whole) {
        let start = line(passed);
        for number in numbers(&permutation) {
            all.next().filter(|&next| next == number).ok_or_else(|| stray(passed))?;
            passed += 1;
        }
        listed.push((start, permutation));
    }
    if all.next().is_some() { Err(stray(passed)) } else { Ok(listed) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_form_gives_the_same_generators() {
        let forms = [
            "Group([ (1,2,3,4,5,6,7), (2,3,5)(4,7,6) ])",
            "G1 := Group((1,2,3,4,\r\n  5,6,7),\r\n  (2,3,5)\r\n (4,7,6));; # order 21\r\n",
            "[(1,2,3,4,5,6,7),(2,3,5)(4,7,\\\n6)]",
            "(1,2,3,4,5,6,7), (2,3,5)(4,7,6)",
            "(1 2 3 4 5 6 7)\n\n(2 3 5)(4 7 6)\n",
            "PermutationGroup([[(1,2,3,4,5,6,7)], [(2,3,5), (4,7,6)]])",
            "$EXEC orbit\n(0,1,2,3,4,5,6)\n(1,2,4)(3,6,5)\n..\n00001011\n",
            "[1,2,3,4,5,6,0]\n[0,2,4,6,1,3,5]",
            "[[2,3,4,5,6,7,1], [1,3,5,7,2,4,6]]",
        ];
        for form in forms {
            let group = read_group(form.as_bytes(), 8).unwrap();
            assert_eq!(
                group.generators(),
                [[1, 2, 3, 4, 5, 6, 0, 7], [0, 2, 4, 6, 1, 3, 5, 7]],
                "{form}"
            );
        }
        assert_eq!(read_group(b"$EXEC cycle 3\n110100\n", 6).unwrap().order(), 3);
    }

    #[test]
    fn mistakes_name_their_line() {
        let error = |text: &str| read_group(text.as_bytes(), 8).unwrap_err().to_string();
        assert_eq!(error("Group([(1,2),\n(3,9)])"), "line 2: \"9\" is no point from 1 to 8");
        assert_eq!(
            error("Group([(1,2),\n(3,x), (4,5)])"),
            "line 2: a number here is in no permutation"
        );
        assert_eq!(error("(1,2)\n(1,2)(2,3)"), "line 2: the generator is not a permutation");
        assert!(
            error("# nothing").contains("no permutation")
                && error("PSL(2,7)").starts_with("line 1")
        );
    }
}
