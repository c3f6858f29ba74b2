//! Templates and computed code. What the Berkeley Logo programs print is what Berkeley Logo prints.

use crate::support::*;

#[test]
fn a_cascade_ends_after_a_count_or_at_a_test() {
    assert_prints_open_or_closed(
        r#"show cascade 4 [lput # * # ?] []
        show (cascade 10 [?1 + ?2] 1 [?1] 0 [list ?2 ?1])
        show cascade [? > 100] [? * 3] 1
        show cascade 0 [? * 3] 7
        show (cascade [# > 2] [[a b] word :a :b] "x [[a b] :a] "y)"#,
        "[1 4 9 16]\n[55 89]\n243\n7\nxyx\n",
    );
    assert_prints_open_or_closed(
        r#"to grown :end
        output cascade :end [? * 2] 1
        end
        show (list grown 5 grown "3 grown [? > 20])"#,
        "[32 8 32]\n",
    );
    assert_prints_open_or_closed(
        r#"make "start [a]
        show cascade 2 [lput # ?] :start
        show :start"#,
        "[a 1 2]\n[a]\n",
    );
}

#[test]
fn walks_give_lists_and_words() {
    assert_prints_open_or_closed(
        r#"show map.se [list ? #] [a b]
        show map.se [?] [[a b] c [] [[d]]]
        show map.se "list "ab
        show (map [(word ?3 ?2 ?1)] "ab "cd "ef)
        show (list find [? > 1] [1 2 3] find [? > 5] [1 2] find [# = 2] "abc)
        show filter [[x] make "x :x * 2 :x > 2] [1 2 3]
        show (crossmap [word ?1 ?2] [a b] "cd)
        show crossmap "word [[a b] [1] [x y]]
        show reduce [[a b] list :a :b] [1 2 3]"#,
        "[a 1 b 2]\n[a b c [d]]\n[a b]\necafdb\n[2 [] b]\n[2 3]\n[ac ad bc bd]\n[a1x a1y b1x b1y]\n[1 [2 3]]\n",
    );
}

#[test]
fn an_inner_template_sees_what_it_does_not_hide() {
    assert_prints_open_or_closed(
        r#"foreach [10 20] [show map [[x] (list :x ? #)] [1 2]]
        foreach [a b] [show reduce [(word ?1 # ?2)] [x y]]
        foreach [a b] [show map [#] [x y z] show #]
        foreach [5] [[i] for [i 1 2] [type :i] print :i]"#,
        "[[1 10 1] [2 10 2]]\n[[1 20 1] [2 20 2]]\nx1y\nx2y\n[1 2 3]\n1\n[1 2 3]\n2\n125\n",
    );
}

#[test]
fn a_procedure_sees_the_slots_of_the_template_that_calls_it() {
    assert_prints_open_or_closed(
        r#"to whereabouts
        output (list ? # ?rest)
        end
        to position :member
        output #
        end
        show map [whereabouts] [a b]
        show map "position [a b]
        show (map [(?rest 2)] [1 2] [x y])
        show cascade 2 [list position 0 ?] "z"#,
        "[[a 1 [b]] [b 2 []]]\n[1 2]\n[[y] []]\n[2 [1 z]]\n",
    );
}

#[test]
fn a_name_serves_as_a_template_again_and_again() {
    assert_prints_open_or_closed(
        r#"to power.of :base [:exponent 2]
        output power :base :exponent
        end
        foreach [sum difference list power.of sum] [[f] repeat 2 [type (invoke :f 5 3) type "_ type apply :f [2 3] type "_]]
        print apply "power.of [7]
        print apply "sum iseq 1 100"#,
        "8_5_8_5_2_-1_2_-1_5 3_2 3_5 3_2 3_125_8_125_8_8_5_8_5_49\n5050\n",
    );
}

#[test]
fn a_control_structure_follows_its_computed_inputs() {
    assert_prints_open_or_closed(
        r#"to times :count :body
        repeat :count :body
        end
        to upto :last :body
        for [i 1 :last] :body
        end
        make "a [type "a] make "b [type repcount]
        repeat 2 [times 2 :a times 3 :a times 2 :b upto repcount + 1 [type :i]]
        print []"#,
        "aaaaa1212aaaaa12123\n",
    );
}

#[test]
fn templates_may_have_thousands_of_inputs() {
    // Each value becomes the next one's, so after three rounds the first is the fourth.
    let pairs: String = (1..=5000).map(|n| format!("[?{}] {n} ", n % 5000 + 1)).collect();
    assert_prints("ucblogo", &format!("print (cascade 3 {pairs})"), "4\n");
    let names: String = (0..50_000).map(|n| format!("v{n} ")).collect();
    let data = "[1 2] ".repeat(50_000);
    assert_prints("ucblogo", &format!("print (map [[{names}] :v0 + :v49999] {data})"), "2 4\n");
}

#[test]
fn a_fold_goes_from_the_left() {
    let text = "show reduce \"difference [10 3 2]\nshow (reduce \"word [b c] \"a)\nshow (reduce \"sum [] 4)";
    assert_prints("jslogo", text, "5\nabc\n4\n");
}

#[test]
fn a_computed_name_finds_a_templates_input() {
    assert_prints_open_or_closed(
        r#"make "x 0 make "name "x
        repeat 2 [foreach [1 2] [[x] make :name 10 * thing :name type :x]]
        print :x"#,
        "102010200\n",
    );
}
