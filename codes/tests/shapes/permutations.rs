//! Files that hold a group.

use cwc_codes::{read_group, read_groups};

fn written(form: &str) -> String {
    form.replace("@a", "(1,2,3,4,5,6,7)").replace("@b", "(2,3,5)(4,7,6)")
}

#[test]
fn every_form_gives_the_same_generators() {
    let forms = [
        "Group([ @a, @b ])",
        "G1 := Group((1,2,3,4,\r\n  5,6,7),\r\n  (2,3,5)\r\n (4,7,6));; # order 21\r\n",
        "[@a,(2,3,5)(4,7,\\\n6)]",
        "@a, @b",
        "(1 2 3 4 5 6 7)\n\n(2 3 5)(4 7 6)\n",
        "The group of the plane (order 21)\n1: @a\n2: @b",
        "PermutationGroup([[@a], [(2,3,5), (4,7,6)]])",
        "PermutationGroup(['@a', '@b'])",
        "sage: G = PermutationGroup(['@a',\n....: '@b']); G\nPermutation Group with generators [@b, @a]\nsage: G.order()\n21",
        "Permutation Group with generators [@a, @b]",
        "$EXEC orbit\n(0,1,2,3,4,5,6)\n(1,2,4)(3,6,5)\n..\n00001011\n",
        "$EXEC orbit\n1,2,3,4,5,6,0\n(1,2,4)(3,6,5)\n..\n00001011\n",
        "[1,2,3,4,5,6,0]\n[0,2,4,6,1,3,5]",
        "2 3 4 5 6 7 1\n1 3 5 7 2 4 6",
        "[[2,3,4,5,6,7,1], [1,3,5,7,2,4,6]]",
        r#"{"degree": 7, "generators": [[2,3,4,5,6,7,1], [1,3,5,7,2,4,6]], "order": 21}"#,
        r#"{"generators": [[[1,2,3,4,5,6,7]], [[2,3,5], [4,7,6]]]}"#,
        "gap> G := Group([ @a, (2,3,\n> 5)(4,7,6) ]);\nGroup([ @a, @b ])\ngap> Size(G);\n21",
        "gap> G := Group(@a,\n> @b);\n<permutation group with 2 generators>\ngap> Orbit(G, [1,2,4], OnSets);\n[ [ 1, 2, 4 ] ]",
        "gap> G := TransitiveGroup(7,3);\nF_21(7) = 7:3\ngap> GeneratorsOfGroup(G);\n[ @a, @b ]",
        "gap> a := @a;\n@a\ngap> b := @b;;\ngap> G := Group(a, b);\n<permutation group of size 21 with 2 generators>",
        "gens := [@a, @b];\nG := Group(gens);",
        "Group(PermList([2,3,4,5,6,7,1]), PermList([1,3,5,7,2,4,6]))",
        "G := PermutationGroup< 7 | @a,\n    @b >; // Frobenius",
        "> G := sub< Sym(7) | @a,\n> @b >;\n> #G;\n21",
        "G<a,b> := PermutationGroup< 7 | [2,3,4,5,6,7,1], [1,3,5,7,2,4,6] >;",
        "S := Sym(7);\na := S!@a;\nb := S!@b;\nG := sub< S | a, b >;",
        "Permutation group G acting on a set of cardinality 7\nOrder = 21 = 3 * 7\n    (1, 2, 3, 4, 5, 6, 7)\n    (2, 3, 5)(4,\n        7, 6)",
        "PermutationGroup[{Cycles[{{1, 2, 3, 4, 5, 6, 7}}], Cycles[{{2, 3, 5}, {4, 7, 6}}]}]",
        ">>> PermutationGroup(Permutation(0, 1, 2, 3, 4, 5, 6), Permutation(1, 2, 4)(3, 6, 5))",
        "(0 1 2 3 4 5 6)\nlevel 2:  3 orbits; 1 fixed; index 3\n(1 2 4)\n   (3 6 5)\n1 orbit; grpsize=21; 2 gens; 6 nodes",
    ];
    let wrong = forms.map(written).into_iter().filter_map(|form| {
        let read = read_group(form.as_bytes(), 8).map(|group| group.generators().to_vec());
        let expected = vec![vec![1, 2, 3, 4, 5, 6, 0, 7], vec![0, 2, 4, 6, 1, 3, 5, 7]];
        (read != Ok(expected)).then(|| format!("{read:?} for {form}\n"))
    });
    assert_eq!(wrong.collect::<String>(), "");
    assert_eq!(read_group(b"$EXEC cycle 3\n110100\n", 6).unwrap().order(), 3);
}

#[test]
fn what_could_be_another_group_is_refused() {
    let cases = [
        ("Group([(1,2),\n(3,9)])", "line 2: \"9\" is no point from 1 to 8"),
        ("Group([(1,2),\n(3,x), (4,5)])", "line 2: \"3,x\" is no permutation"),
        ("Group([(1,2), (x,3), (4,5)])", "\"x,3\" is no permutation"),
        ("(1,2)\n(x,3)\n(4,5)", "line 2"),
        ("2 3 1\n2 x 1 4", "line 2"),
        ("(1,2)\n(1,2)(2,3)", "line 2: the generator is not a permutation"),
        ("# nothing", "no permutation"),
        ("PSL(2,7)", "a group's name is not enough"),
        ("Group([@a, (2,3,5)", "never closed"),
        ("@a\n(2,3,5", "never closed"),
        ("G := Group(@a);\nH := Group(@b);", "line 2: this is a second group"),
        ("a := @a;\nG := Group(a, @b);", "\"a\" is no permutation"),
        ("a := @a;\nb := @b;\nG := Group(a);", "1 of the file's 2 permutations"),
        ("a := @a;\nb := @b;\nG := Group(a*b, b);", "nothing is computed"),
        ("Group(@a^2)", "is no permutation"),
        ("G := Stabilizer(Group(@a, @b), 1);", "nothing is computed"),
        ("Order = 21 = 3 * 7\n@a", "the order is 21, but the generators give 7"),
        ("the group of a (7,3,1) design\n@a", "start a remark with #"),
    ];
    let wrong = cases.into_iter().filter_map(|(text, cause)| {
        let read = read_group(written(text).as_bytes(), 8).map_err(|error| error.to_string());
        (!read.as_ref().is_err_and(|error| error.contains(cause)))
            .then(|| format!("{read:?} for {text}\n"))
    });
    assert_eq!(wrong.collect::<String>(), "");
}

#[test]
fn a_list_gives_each_of_its_groups_or_names_the_line_that_it_cannot_read() {
    let orders = |form: &str| {
        let groups = read_groups(written(form).as_bytes(), 9).map_err(|error| error.to_string())?;
        Ok::<_, String>(Vec::from_iter(groups.iter().map(|group| group.order())))
    };
    let forms = [
        "[ Group( \n    [ @a ] ), Group( [ @a, (2,3,5)\r\n (4,7,6) ] ), Group(()) ]",
        "Group(@a) # Group((1,2))\nGroupByGenerators([@a,@b]);\nGroup([ () ])\n",
        "gap> Print(AllGroups(7));\n[ Group([ @a ]), Group([ @a, @b ]), Group(()) ]\ngap> ",
    ];
    forms.iter().for_each(|form| assert_eq!(orders(form), Ok(vec![7, 21, 1]), "{form}"));
    let refused = [
        ("Group(@a),\n<permutation group with 5 generators>", "line 2: write each group as"),
        ("Group(@a),\n[ @a, @b ]", "line 2: write each group as"),
        ("Group(@a),\nSymmetricGroup(7)", "line 2: write each group as"),
        ("Group(@a),\n\nGroup([ (1,2,2) ])", "line 3: the generator is not a permutation"),
        ("Group(@a),\nGroup([ @a,\n(1,2,x) ])", "line 3: "),
        ("Group(@a),\nGroup(gens)", "line 2: nothing is computed"),
        ("Group(@a), Group([ @a", "line 1: a bracket is never closed"),
        ("[ C(7) = 7, F_21(7) = 7:3 ]", "line 1: write each group as"),
        ("", "the file has no Group"),
    ];
    for (form, cause) in refused {
        assert!(
            orders(form).is_err_and(|error| error.starts_with(cause)),
            "{form}: {:?}",
            orders(form)
        );
    }
}
