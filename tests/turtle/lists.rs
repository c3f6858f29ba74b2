//! Logo's lists and words are counted, indexed and changed in place, and no program can tell.

use proptest::prelude::*;
use turtlekit::RunOptions;

use crate::support::*;

const PROCEDURES: &str = "
to with :n :items\nif :n = 0 [output :items]\noutput with :n - 1 lput count :items :items\nend
to without :n :items\nif or :n = 0 emptyp :items [output :items]\noutput without :n - 1 butlast :items\nend
to digest :items\nlocalmake \"sum 0
repeat count :items [make \"sum :sum + repcount * item repcount :items]\noutput :sum\nend\n";

/// An instruction on the variable `to`, whose model it changes likewise.
fn act(action: u8, [to, from]: [usize; 2], n: usize, models: &mut [Vec<usize>; 3]) -> String {
    let other = models[from].clone();
    let own = &mut models[to];
    let value = match action {
        0 | 1 => {
            own.push(n);
            format!("lput {n} :v{to}")
        }
        2 => {
            *own = [vec![n], other].concat();
            format!("fput {n} :v{from}")
        }
        3 if own.len() < 200 => {
            own.extend([vec![n], other].concat());
            format!("(sentence :v{to} {n} :v{from})")
        }
        4 if !other.is_empty() => {
            *own = other[1..].to_vec();
            format!("butfirst :v{from}")
        }
        5 | 6 if own.pop().is_some() => format!("butlast :v{to}"),
        7 => {
            *own = other.iter().copied().chain(other.len()..other.len() + n).collect();
            format!("with {n} :v{from}")
        }
        8 => {
            *own = other[..other.len().saturating_sub(n % 4)].to_vec();
            format!("without {} :v{from}", n % 4)
        }
        _ => {
            *own = other;
            format!(":v{from}")
        }
    };
    format!("make \"v{to} {value} print digest :v{to}\n")
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn lists_that_share_cells_act_as_copies(
        actions in prop::collection::vec((0..10_u8, [0..3_usize, 0..3_usize], 0..30_usize), 1..50)
    ) {
        let mut text = format!("{PROCEDURES}repeat 1 [make \"v0 [] make \"v1 [] make \"v2 []]\n");
        let (mut models, mut printed) = (<[Vec<usize>; 3]>::default(), String::new());
        let digest = |items: &[usize]| (1..).zip(items).map(|(place, item)| place * item).sum::<usize>();
        for (action, places, n) in actions {
            text += &act(action, places, n, &mut models);
            printed += &format!("{}\n", digest(&models[places[0]]));
        }
        text += "print digest :v0 print digest :v1 print digest :v2";
        printed.extend(models.iter().map(|model| format!("{}\n", digest(model))));
        assert_prints("ucblogo", &text, &printed);
    }
}

#[test]
fn the_usual_ways_to_build_and_read_a_list_take_steps_in_proportion() {
    let mut options = RunOptions::default();
    options.limits.steps = 5_000_000;
    for (text, printed) in [
        ("print digest iseq 1 20000", "2666866670000"),
        ("print count without 19999 with 20000 []", "1"),
        ("make \"q iseq 1 20000 repeat 20000 [queue \"q 1 + dequeue \"q] print last :q", "20001"),
        ("make \"l [] repeat 20000 [make \"l (sentence :l repcount [x])] print count :l", "40000"),
        ("make \"l [0] repeat 20000 [make \"l lput 2 + last :l :l] print last :l", "40000"),
        ("make \"l [] repeat 20000 [make \"l lput 1 :l ignore without 0 :l] print count :l", "20000"),
        ("make \"w \"a repeat 60000 [make \"w (word :w 1 \"b)] print count :w", "120001"),
        (
            "make \"w \"éa repeat 14 [make \"w word :w :w] repeat count :w [make \"l item repcount :w] print :l",
            "a",
        ),
    ] {
        let run = parse("ucblogo", &format!("{PROCEDURES}{text}")).run(&options, "");
        assert_eq!((run.output.trim(), run.error.map(|error| error.to_string())), (printed, None), "{text}");
    }
}

#[test]
fn a_change_to_a_cell_shows_in_every_list_that_shares_it() {
    let text = "make \"l iseq 1 40 repeat 9 [ignore digest :l]
        .setfirst member 30 :l 0 .setbf member 31 :l [7]
        (print count :l item 30 :l last :l)";
    assert_prints("ucblogo", &format!("{PROCEDURES}{text}"), "32 0 7\n");
}

#[test]
fn a_variable_that_is_read_again_does_not_grow() {
    let text = "to both :l\noutput sentence :l lput 3 :l\nend\nto later :w\noutput list word :w \"s :w\nend
        show both iseq 1 2 show later word \"a \"b";
    assert_prints("ucblogo", text, "[1 2 1 2 3]\n[abs ab]\n");
}

#[test]
fn an_accumulator_that_others_can_see_grows_in_place_too() {
    let mut options = RunOptions::default();
    options.limits.steps = 8_000_000;
    let text = "to peek\noutput count :all\nend
        to gather :n :all\nif :n = 0 [output last :all]\noutput gather :n - 1 lput peek :all\nend
        to spell :n :all\nif :n = 0 [output peek]\noutput spell :n - 1 word :all char 65 + remainder peek 26\nend
        (print gather 20000 [] spell 60000 \"a)";
    let run = parse("ucblogo", text).run(&options, "");
    assert_eq!((run.output.trim(), run.error.map(|error| error.to_string())), ("19999 60001", None));
}

#[test]
fn an_accumulator_does_not_grow_while_others_can_still_look_at_it() {
    let text = "to peek\noutput count :all\nend
        to sizes :n :all :size\nif :n = 0 [output list :all :size]\noutput sizes :n - 1 lput peek :all peek\nend
        to named :n :all :old\nif :n = 0 [output list :all :old]\noutput named :n - 1 word :all peek thing \"all\nend
        to other :all\noutput seen lput 1 :all\nend\nto seen :new\noutput list :new :all\nend
        make \"start iseq 7 8 (show sizes 3 :start 0 :start named 3 word \"a \"b 0 other iseq 1 2)";
    assert_prints("ucblogo", text, "[[7 8 2 3 4] 4] [7 8] [ab234 ab23] [[1 2 1] [1 2]]\n");
}

#[test]
fn cells_that_are_used_again_were_no_other_list_s() {
    let text = "make \"a iseq 1 30 make \"b butfirst butfirst :a make \"c map [list ? ?] :a
        repeat 3 [ignore item 25 :c make \"d item 20 :c]
        make \"a [] make \"c [] make \"e iseq 101 160
        (show count :b first :b last :b :d last :e)";
    assert_prints("ucblogo", text, "28 3 30 [20 20] 160\n");
}

#[test]
fn lists_are_equal_if_all_their_items_are() {
    let text = "(show equalp [1 2] list 1 2 equalp [1 2] [1 3] equalp [1] [1 2] equalp [1 a] [1 A] \
        equalp iseq 1 9 iseq 1 9 equalp iseq 1 9 lput 0 iseq 1 8)";
    assert_prints("ucblogo", text, "true false false true true false\n");
}

#[test]
fn a_computed_template_knows_its_position_and_the_rest() {
    let text = "to each :f :data\noutput map :f :data\nend
        show each [(list ? # ?rest each [#] ?rest #)] [a b c]
        show each [word ? #] \"xy
        make \"big [? > 2] (show filter :big [1 3 5] find :big [1 3 5] find :big [1])
        (show (map \"sum [1 2] [10 20]) (map [[a b] word :b :a] [x y] [1 2]))";
    let printed = "[[a 1 [b c] [1 2] 1] [b 2 [c] [1] 2] [c 3 [] [] 3]]\nx1y2\n[3 5] 3 []\n[11 22] [1x 2y]\n";
    assert_prints("ucblogo", text, printed);
}

#[test]
fn a_property_may_be_named_by_a_number_or_a_list() {
    let text = "repeat 3 [pprop \"p 7 repcount pprop \"p list 1 \"a repcount pprop \"p [1 b] 0]
        (show gprop \"p 7 gprop \"p word \"7 \" gprop \"p [1 A] gprop \"p [a 1] count plist \"p)";
    assert_prints("ucblogo", text, "3 3 3 [] 6\n");
}
